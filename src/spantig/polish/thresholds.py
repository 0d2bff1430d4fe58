"""The thresholds of polishing.

Where a comment names no source, the value was set by judgement and checked by
`validation/base_accuracy.py`. It is no optimum.
"""

import math

# --- Learning the model ---

# Of the reads' bases that are tallied, and the fewest and the most.
TALLIED_SHARE, MIN_TALLIED, MAX_TALLIED = 0.06, 1_000_000, 20_000_000
# Homopolymers of each length that are learned from: one for so many bases of reads, between these.
BASES_FOR_HOMOPOLYMER, MIN_HOMOPOLYMERS, MAX_HOMOPOLYMERS = 200_000, 60, 400
# Reads of each.
MAX_HOMOPOLYMER_DEPTH = 40
# The weight of the next bin of qualities, in the rate that a bin with few calls falls back on.
NEIGHBOUR_WEIGHT = 0.1
# Calls in each bin that are added to a motif's, and to those expected of it.
DIP_WEIGHT = 3
# The least variance of the factor by which a context changes a rate, and the most.
MIN_CONTEXT_VARIANCE, MAX_CONTEXT_VARIANCE = 0.01, 1.0

# --- The lengths of homopolymers ---

# Lengths and bins of quality between which a rate's logarithm is a straight line.
LENGTH_KNOTS = 1, 2, 3, 4, 5, 6, 7, 8, 11, 15, 20
QUALITY_KNOTS = 0, 1, 3, 5, 7, 9, 11, 13
# Standard deviations of the priors, in nats: of the bend at a knot of length and of quality, of a
# base's own rate, and of the step from knot to knot in the odds of a further base.
LENGTH_BEND, QUALITY_BEND, BASE_EFFECT, FURTHER_STEP = 0.5, 1.0, 0.5, 0.7
# The knot from which errors are expected to grow only in proportion to the length.
SATURATED_LENGTH = 11
# The longest that is learned from, at each step. A draft's long ones may all be too short, so each
# step judges them by what the shorter ones taught.
LEARNED_LENGTHS = 4, 5, 6, 7, 8, 9, 10, 12, 20, 20
# The longest from which it is learned how far reads err together.
MAX_CORRELATED_LENGTH = 5
# Homopolymers that those steps must move, for the draft's own lengths to be tried as a start too.
MIN_MOVED = 0.5
# Degrees of freedom of the prior on a bend of length. A rate may jump, or level off.
BEND_FREEDOM = 3
# The posterior from which a length is taken as known.
SETTLED = 0.999
# The share by which a length's mean error may be misjudged, and the sites that halve its variance.
UNSURE_BIAS, SURE_HOMOPOLYMERS = 0.3, 20
# How much rarer each longer homopolymer is where few say otherwise, and as how many that counts.
LONGER_SHARE, LONGER_WEIGHT = 0.4, 3

# --- Motifs ---

# Sites with the same miscall that a motif needs, and the most that are looked at.
MIN_MOTIF_SITES, MAX_MOTIF_SITES = 6, 3000
# Places of the contigs with which they are compared.
BACKGROUND_PLACES = 1_000_000
# Nats by which a base must be commoner at those sites, to join the motif.
MIN_BASE_GAIN = 8
# Of the best base's rate of miscalls, with which another is allowed in its place.
MIN_DEGENERATE_SHARE = 0.35
# Of a motif's places, at which the miscall must recur.
MIN_MOTIF_PRECISION = 0.1
# Motifs in all, and tries for each kind of miscall.
MAX_MOTIFS, MAX_MOTIF_TRIES = 48, 10
# Of the reads of a strand that must miscall a motif, for it to be reported.
MIN_REPORTED_SHARE = 0.1

# --- Reads inside repeats ---

# Edits more than at its best place, up to which a pair is tied, and a piece of a tied long read.
# They may be errors of the contigs.
TIE_MARGIN, PIECE_MARGIN = 2, 12
# Reads below which a place also gets those of its other copies.
MIN_COPY_DEPTH = 10
# Bases of the pieces in which they are shared, and the most pieces. That bounds the time.
PIECE, MAX_SHARED_PIECES = 150, 100_000

# --- Deciding ---

# Reads that must span a site for it to change. The draft has heard a lone one already.
MIN_READS_FOR_CHANGE = 2
# Bases of an indel beyond which a read's evidence for it is usually at its cap.
MAX_SPELT_BASES = 2
# Nats that a change needs if it rests on reads that other copies of a repeat may have given.
MIN_TIED_EVIDENCE = 2
# Nats that tied long reads can give, where so many others reach the site from a flank. Each of
# those that agrees with them adds twice as much again.
MAX_TIED_EVIDENCE, MIN_ANCHORED_READS = 3, 2
# Nats below their best at which the long reads of a copy no longer allow an allele.
ALLOWED_BY_COPY = math.log(10_000)
# Pairs that fit only at a site, and the nats from which they overrule any number of long reads.
MIN_DECISIVE_READS, DECISIVE = 4, 14
# The share of the reads with which the contig's allele stays, if the sample has both. It needs
# half as much on each strand.
MIN_MIXED_SHARE = 0.3
# Bases of a homopolymer from which two lengths in long reads are not taken for two alleles.
MIN_SPLITTING_HOMOPOLYMER = 6
# Long reads of each strand, and their share of all, that make a substitution certain.
MIN_CERTAIN_READS, MIN_CERTAIN_SHARE = 3, 0.9

# --- Trust in a given assembly ---

# Errors of each class that it is expected to have, before any is found; and the most for a site.
PRIOR_ERRORS, MAX_PRIOR_RATE = 0.01, 3e-5
# Single edits that each base allows.
EDITS_AT_BASE = 7
# The lengths of homopolymer at which a new class of error starts.
HOMOPOLYMER_CLASSES = 4, 6, 8, 10
# The chance of each further edit at a site that needs one.
FURTHER_EDIT = 0.02
# The chance that it was made without these reads. If it was made from them, it disagrees with them
# at this share of the close calls that they get wrong.
INDEPENDENT, DEPENDENT_DISSENT = 0.3, 0.2

# --- Pairs of another isolate ---

# Substitutions at which pairs may contradict long reads that are certain; and more, for each base,
# times the cube of those reads' error rate.
MAX_CONFLICTS, CONFLICTS_BY_ERROR = 2, 0.1
# Substitutions for each indel, from which the pairs' changes look like SNPs.
SUBSTITUTIONS_FOR_INDEL = 3
# Of the 96 substitutions in a context of three bases, how many may be a motif's.
MOTIF_CONTEXTS = 8
# Other substitutions that give a warning; and that refuse the pairs, as a count and for each base.
MIN_SUSPECT_SITES, MIN_FOREIGN_SITES, MAX_SCATTERED_RATE = 20, 50, 5e-4
# Of an assembly, that its own reads may leave bare.
MAX_UNCOVERED_SHARE = 0.5
# The depth that the pairs would give what they cover, from which more should be covered.
MIN_JUDGED_DEPTH = 3

# --- Doubt ---

# The chance of an error from which a site is always listed, and below which it never is.
ALWAYS_DOUBTFUL, NEVER_DOUBTFUL = 0.05, 0.001
# Between those, sites are listed until they hold this share of the expected errors.
LISTED_SHARE = 0.95

# --- Rounds ---

# Bases for each change, below which the model is learned again from the result.
MIN_BASES_FOR_CHANGE = 250
# The same, below which a given assembly is no longer trusted.
MAX_BASES_IF_ROUGH = 100
# Bases gained from which a change is one read's spelling, and needs another round.
LONG_CHANGE = 10
# Bases between two indels, within which they may hide a third error.
CROWDED = 60
# Rounds in all.
MAX_ROUNDS = 4

# --- Further rounds ---

# Bases of contigs, above which a further round looks only near the rough changes of the last, and
# tied reads are sifted before they are shared.
MAX_BASES_REDONE = 1_000_000
# Bases on each side of such a change that it looks at.
PLACE_MARGIN = 100
