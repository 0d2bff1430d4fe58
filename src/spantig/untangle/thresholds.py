"""The thresholds of untangling.

Each was set by judgement, and checked on yeast, P. falciparum and the simulated samples of
`validation/`. None is an optimum.
"""

# --- Which reads are compared ---

# The genome's depth. Below it, another copy of a repeat could have too few reads to show.
MIN_DEPTH = 14
# Bases of N50. A fork shows only in reads that have some hundreds on each side of it.
MIN_READ_LENGTH = 2500
# Overlaps: the last bases of an end, by which its reads are found.
BAIT_OVERLAPS = 2
# Read lengths behind an end, over which its reads are compared with it.
WINDOW_READ_LENGTHS = 3
# Bases before a place, up to which an alignment may stop and still count as reaching it.
SLACK = 100
# Bases of the read or of the contig that may lie between two alignments of one chain.
MAX_CHAIN_GAP = 3000

# --- Where they differ ---

# Reads with the same substitution, beyond the share that the error rate gives. That share is taken
# of so many more reads than there are, since errors recur.
MIN_SITE_READS, NOISY_SITE_READS = 3, 50
# Bases beside a site, within which another error makes a read's call unclear.
SITE_FLANK = 2
# Of the reads at a site, whose calls must be clear.
MIN_CLEAR_SHARE = 0.7
# Bases of a homopolymer, whose edge is no site if it moves by one.
LONG_HOMOPOLYMER = 5
# Bases gained or lost. Reads miscount microsatellites by less.
MIN_INDEL = 20
# Bases from a long indel, within which a read's others may be the same one or undo it.
INDEL_FLANK = 1500
# Reads that leave at one place, or have a long indel there.
MIN_LEAVING_READS = 2
# Of its sites, at which a read may differ by error. Each is tried in turn: once the reads of the
# unlike copies are gone, few sites are left, and those must all agree.
ERROR_SHARES = (0.2, 0.08, 0.03, 0)

# --- One step ---

# Reads that must agree with each base that is added.
MIN_AGREEING_READS = 3
# Reads of one copy that are expected at the far end of a step, so that no other copy is missed.
READS_AT_STEP_END = 12
# Of the depth, from which the reads that differ at a place, or stop there, may be a whole copy's.
MIN_COPY_SHARE = 0.25
# Of the depth of one copy at an end, over its square.
DEPTH_VARIANCE = 0.08**2
# Reads that span a repeat and agree, for each that spans it and does not.
MIN_SPANNING_RATIO = 5
# Times one copy's depth, above which reads may be those of several.
MAX_LOCUS_DEPTH = 1.4
# Times the reads that one locus of a diploid should have, up to which they are of no more. At 30x,
# two loci have so few about once in 500 times.
MAX_HAPLOTYPES_DEPTH = 1.25
# Reads that are tried as the draft of a step, and those whose consensus it takes.
BACKBONES, MAX_CONSENSUS_READS = 3, 30
# Edits a base, by which what an end has grown may differ from the other end that it meets.
MAX_MEETING_EDITS = 0.015
# Further edits a base in a diploid, whose two ends may be of either haplotype.
MAX_HETEROZYGOSITY = 0.03
# Steps for one end. Each takes a pass over the words of all reads.
MAX_STEPS = 40
