"""The thresholds of the closing check.

Where a comment names no source, the value was set by judgement and checked on the simulated samples
of `validation/`. It is no optimum.
"""

import math

# --- Mapping and depth ---

# Bases. A read shows a junction only with so many on either side.
MIN_ALIGNMENT = 200
# Bases, of an indel that is noted inside an alignment. The errors of one tile are added.
MIN_MAPPED_INDEL = 11
# Edits in two tiles, that are noted likewise. Twenty other bases make about ten.
MIN_DENSE_EDITS = 7
# Of a contig that must lie outside repeats, for its depth to be taken from that part alone.
MIN_UNSHARED_SHARE = 0.2
# Of a read that must map nowhere, for it to be of something missing.
MIN_UNMAPPED_SHARE = 0.3

# --- Junctions ---

# Bases between two places that may be one, given how repeats and errors blur a junction.
NEAR = 150
# Bases over which the reads of one junction leave the contig.
JUNCTION_WIDTH = 40
# Bases: the usual lower bound of a structural variant. Reads miscount tandem repeats by less.
MIN_INDEL = 50
# Alignments inside an insertion that a read spans.
MAX_INSERTED_ALIGNMENTS = 3
# Reads that show a junction. Chimeras fall together less often.
MIN_JUNCTION_READS = 3
# The same, as a share of the reads at that place.
MIN_JUNCTION_SHARE = 0.04
# Bases on both sides of a junction. No chimera joins two copies of such a repeat at the same base.
MIN_REPEAT = 300
# So an inversion there may have fewer reads, if they are this share.
MIN_SHARE_AT_REPEAT = 0.2
# Turns round a circle, from which a read is of a multimer.
MIN_MULTIMER_TURNS = 1.2

# --- Majorities ---

# The share of the reads that the other form may have under a clear majority.
MAX_MINORITY = 0.35
# The log-odds against an even split that it needs too. At 1,000 to 1, a form in 80% of the
# cells would seldom have a clear majority at 30x.
AGAINST_EVEN = math.log(100)
# Reads. Three may be one molecule: a duplex read and its two parents.
MIN_INDEPENDENT_READS = 4
# Of an insertion's length, by which a circular contig may differ and be the same element.
ELEMENT_LENGTH_TOLERANCE = 0.03

# --- Patches ---

# Bases, of the contig or of a read.
MAX_PATCH = 2000
# Reads that have the contig's bases, for each that has the patch's.
MAX_PATCH_DISSENT = 0.2
# Of the reads at the ends of a contig, that must run from one into the other to close it.
MIN_CLOSING_SHARE = 0.6

# --- Ends of linear molecules ---

# Bases over which the reads of one end stop.
END_WIDTH = 30
# Bases that a read may have past an end: an adapter that was missed, or a badly read stretch.
MAX_END_CLIP = 100
# Bases between a contig's end and its molecule's.
MAX_END_OFFSET = 1500
# Of a contig's depth, that must stop at one place inside it for that to be tested.
MIN_STOPPING_SHARE = 0.2
# Of the reads that come to an end, that go on past it, as chimeras and concatemers do.
MAX_CROSSING_SHARE = 0.25
# Times the contig's depth, of the reads at one of its own ends.
MAX_END_DEPTH_RATIO = 3
# Bases. A longer direct one that no read spans is taken for a prophage.
MAX_TERMINAL_REPEAT = 30_000
# Reads that count as one, as those of a duplex do. More dispersion comes from the pile-ups
# themselves.
MAX_CLUMP = 3
# Reads that vote on a molecule's last bases.
MAX_END_VOTERS = 60
# Bases by which each of them finds its place.
END_VOTE_K = 8
# Bases at the end of the contig that are voted on again.
END_BASES_REDONE = 15
# Of an end's reads, that must have one more base. The rest may have lost their last.
MIN_GOING_ON_SHARE = 0.35
# Bases of the K-mers that are looked for on a contig's other strand. Chance finds none.
HAIRPIN_K = 24
# K-mers that are looked for, evenly spaced.
HAIRPIN_PROBES = 50
# Of those, that must be found for the contig to go round a hairpin. Terminal repeats are less.
MIN_MIRRORED_SHARE = 0.85

# --- Joins that depth speaks against ---

# Bases at each end of an alignment that do not count towards spanning a place.
UNSURE_BASES = 20
# The variance of the rate of reads in a narrow window, over its square.
NARROW_WINDOW_VARIANCE = 0.2
# Reads in each bin of depth, on average.
READS_IN_BIN = 12
# Times the median, at which a bin's count is capped.
MAX_BIN_RATIO = 5
# Times the depth of the deeper flank, for a stretch to be a collapsed repeat.
MIN_COLLAPSED_STEP = 1.6
# Times a collapsed repeat's length, that its contig has. A gradient's peak is wider.
MIN_CONTIG_OVER_REPEAT = 8
# The depth at the origin of replication over that at the terminus, in the fastest cultures
# modelled.
MAX_GRADIENT = 4

# --- A second strain ---

# Of the reads at a site, that have its second allele.
MIN_STRAIN_SHARE = 0.1
# Sites of a contig whose second alleles go together.
MIN_LINKED_SITES = 5
# The same, as a share of its sites that have two alleles on both strands.
MIN_LINKED_SHARE = 0.05
# Of a site's reads, that agree with what their other sites say.
MIN_SITE_AGREEMENT = 0.8
# Reads that a site shares with those before it, to be in their phase block.
MIN_PHASE_BLOCK_READS = 5
# Reads that are looked at for a site. It bounds the time.
MAX_PILEUP_DEPTH = 120
