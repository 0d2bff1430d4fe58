"""The thresholds of X-phasing.

Where a comment names no source, the value was set by judgement and checked on the simulated samples
of `validation/`. It is no optimum.
"""

# Reads across a repeat from each of its entries, with which it needs no phasing.
ENOUGH_BRIDGES = 4
# The log-odds that one read gives by reaching the flank of a repeat: about 8,000 to 1.
FLANK_EVIDENCE = 9
# Reads with a site's second allele.
MIN_ALLELE_READS = 3
# The same, as a share of the depth of one copy.
MIN_ALLELE_SHARE = 0.125
# Reads of all copies together that are looked at for a site. It bounds the time.
MAX_PILEUP_DEPTH = 3000
