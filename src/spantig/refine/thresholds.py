"""The fixed thresholds of CAST, in the order of its steps. options/refine.py has those users set.

"Judgement" marks a value that was chosen here, and rests on no paper or derivation.
"""

import math

# Counting alleles (tally.py, counts.py)

# Share of a contig's aligned bases that differ, above which the draft is another. Judgement:
# unrelated sequence differs at three bases in four, and the noisiest reads at one in five.
MAX_MISMATCHED_SHARE = 0.4
# Aligned bases that a contig needs for that test. Judgement.
MIN_COMPARED_BASES = 2000
# Share of a progeny's reads at a site, for it to carry an allele. Judgement.
MIN_CARRIED_SHARE = 0.2
# Share of the usual depth of all progeny, for a second allele to be looked at. Judgement.
MIN_CANDIDATE_SHARE = 0.04

# Markers (markers.py)

# Minor allele frequency of a marker. Judgement; a backcross has 0.25, and other crosses 0.5.
MIN_ALLELE_FREQUENCY = 0.1
# Bases within which markers share their reads, and so their weight. A usual Illumina read.
READ_REACH = 150

# Screening progeny (screening.py). Each is judgement; "usual" is the median progeny's.

# Share of the usual number of sites, below which a progeny is empty.
MIN_COVERED_SHARE = 0.02
# Variants of its own that a progeny of another cross has.
MIN_PRIVATE_VARIANTS = 10
# Those for each site read twice must exceed this, plus a multiple of the usual.
PRIVATE_RATE_EXCESS = 0.1
PRIVATE_RATE_FACTOR = 3
# Progeny needed for that test. Among fewer, one is often alone in having a parent's alleles.
MIN_PROGENY_FOR_PRIVATE = 12
# Share of reads against a homozygous call that is a misfit: this, plus a multiple of the usual.
DISCORDANT_EXCESS = 0.03
DISCORDANT_FACTOR = 2
# Crossovers that are a misfit: this many, plus a multiple of the usual.
CROSSOVER_EXCESS = 10
CROSSOVER_FACTOR = 3
# Share of heterozygous calls above the usual that is a misfit.
HETEROZYGOUS_EXCESS = 0.2
# Robust standard deviations by which that share must stand out too.
OUTLIER_DEVIATIONS = 4
# Markers with reads, or else half of all, for a progeny to be called a misfit.
MIN_MARKERS_READ = 500
# Share of markers with both alleles that is contamination: this, plus a multiple of the usual.
MIXED_EXCESS = 0.03
MIXED_FACTOR = 1.3
# Distance of the second allele's share of reads from a half, above which one parent is absent.
MAX_PARENT_BIAS = 0.48
# Usual crossovers needed for that test. A small genome may come whole from one parent by chance.
MIN_CROSSOVERS_FOR_BIAS = 10
# Share of progeny with one parent or with skewed alleles, from which that is the cross's nature.
MAX_FLAGGED_SHARE = 0.3
# Share of heterozygous calls, for a progeny's allele balance to be judged.
MIN_HETEROZYGOUS_FOR_SKEW = 0.2
# Markers between the two whose allele balance is compared, since neighbours share their reads.
SKEW_LAG = 8
# Covariance of that balance that shows a mixture: this, plus a multiple of its standard error.
SKEW_EXCESS = 0.05
SKEW_DEVIATIONS = 8
# Markers sampled to compare progeny with each other.
MARKERS_COMPARED = 5000
# Share of equal calls above which two progeny are duplicates.
DUPLICATE_IDENTITY = 0.98
# Crossovers without which two progeny can match by chance. A tetrad needs twice as many.
MIN_CROSSOVERS_TO_MATCH = 4
# Progeny least like a spore, among which its three sisters are sought, and one of them.
MAX_TETRAD_CANDIDATES = 100
MAX_FIRST_SISTERS = 8
# Share of markers at which all four spores of a tetrad must have a call.
MIN_TETRAD_CALLED = 0.5
# Share of those that may fail to segregate two to two, as gene conversions do.
MAX_TETRAD_UNEVEN = 0.045

# The hidden Markov model of genotypes (inheritance.py, cross.py). The paper has none, and each is
# judgement.

# Progeny without which no model is fitted.
MIN_PROGENY = 4
# Chance that a read of a homozygote shows the other allele.
READ_ERROR = 0.01
# Likelihood, beside 1 for the best genotype, of a gene conversion, mutation or misplaced read.
OUTLIER_LIKELIHOOD = 0.003
# Shares of the three genotypes before any is learned.
INITIAL_GENOTYPE_SHARES = 0.35, 0.3, 0.35
# The least share that a genotype is given.
MIN_GENOTYPE_SHARE = 0.002
# Reads of one progeny at one marker that count towards the spacing of reads.
MAX_COUNTED_READS = 4
# Switches of genotype between two reads or markers. Any faster, unlinked markers would seem to fit.
MAX_SWITCH_RATE = 0.3
# Times slower than that, the rate from which learning starts.
INITIAL_RATE_DIVISOR = 30
# Rounds of learning.
FITTING_ROUNDS = 3
# Log odds of a marker's fit to its neighbours, at or below which it is dropped.
INCOHERENT_FIT = -1.0
# Reads that it takes to show a new genotype: this many, plus a multiple of the heterozygous share.
LAG_READS = 3
LAG_READS_IF_HETEROZYGOUS = 24
# Share of markers that must fit their neighbours, for the cross to have a signal.
MIN_COHERENT_SHARE = 0.3

# Breaks that the reads show (read_breaks.py). Each is judgement.

# Fragments that usually span a marker, in all progeny, for the reads to be used.
MIN_SPANNING_FRAGMENTS = 10
# Shares of that usual number: a place that counts as unspanned, and a dip.
MAX_UNSPANNED_SHARE = 0.05
MAX_DIP_SHARE = 0.3
# Clipped reads that place a cut: as a share of that usual number, and as a count.
MIN_CLIPPED_SHARE = 0.04
MIN_CLIPPED_READS = 3
# Bases within which clips count as one place.
CLIP_WINDOW = 8
# Ns in a row that are a scaffold gap.
MIN_GAP_LENGTH = 10

# Cutting (splitting.py, review.py, cast.py). The paper cuts by its permutation test instead, and
# each is judgement.

# Log odds of a misjoin for a cut: by markers alone, at a gap or unspanned place, and at clips.
MIN_ODDS_BY_MARKERS = math.log(1e4)
MIN_ODDS_AT_GAP = math.log(300)
MIN_ODDS_AT_CLIPPING = math.log(0.1)
# Log odds for a tentative cut, which stands only if a side finds a better neighbour.
MIN_ODDS_TENTATIVE = math.log(1)
# Recombinants that such a neighbour must save.
MIN_SAVED_RECOMBINANTS = 4
# Recombinants without which there is no cut.
MIN_RECOMBINANTS = 2
# Log odds below the best place for a cut, within which other places are in its flexible end.
FLEXIBLE_END_MARGIN = math.log(1000)
# Kinds of linked interval: its chance, its rate over the mean, and the bases its hot spot is worth.
LINKED_PRIOR = [(0.792, 1, 0), (0.198, 3, 0), (0.008, 1, 15_000), (0.002, 3, 15_000)]
# Kinds of misjoin: its chance, and its recombinants over those between two chromosomes.
MISJOIN_PRIOR = [(0.9, 1.0), (0.025, 0.8), (0.025, 0.6), (0.025, 0.4), (0.025, 0.2)]
# Chance that a wrong call makes a progeny look recombinant.
MISCALL_RATE = 0.005
# Markers on each side over which the odds must peak.
PEAK_RADIUS = 20
# Markers of the shortest stretch that markers alone may cut out.
MIN_SEGMENT_MARKERS = 5
# The draft's length over the default `haplotype_length`.
HAPLOTYPES_IN_DRAFT = 1000
# Faults above which it is the cross that does not fit: this many, plus so many for each marker.
MAX_FAULTS = 5
MAX_FAULTS_PER_MARKER = 0.02

# Joining, ordering and merging (linkage.py, scaffolding.py, ordering.py, merging.py). Each is
# judgement.

# Tenths of a log unit that a recombinant costs a link. Whole numbers sum exactly in any order.
RECOMBINANT_COST = 30
# The least share at which a genotype is scored, so that agreeing on a rare one proves no more.
MIN_SCORED_SHARE = 0.25
# Share of heterozygotes above which a perfect match is taken to be an F2's.
MIN_F2_HETEROZYGOUS = 0.3
# Powers of ten below `significance` from which the level of p only doubles.
FINE_LEVELS = 7
# Share of the distance to there, in logs, that the level rises in one step.
COARSE_LEVEL_STEP = 0.25
# Levels that may overspend `significance` before joining stops.
MAX_REFUSED_LEVELS = 3
# Crossovers that flipping a segment must cost, to orient it. One may be a gene conversion.
MIN_ORIENTING_CROSSOVERS = 2
# Bases of overlap that are looked for between neighbours, and of flexible end beyond that.
MAX_OVERLAP_LENGTH = 50_000

# Links and gaps (gaps.py and what it rests on, arranging.py). Each is judgement.

# Inward pairs from which the sizes of inserts are learned.
MIN_INSERTS = 200
# Share of the longest of those that is left out, as chimeric or misplaced.
INSERT_TAIL = 0.002
# Bases of a read that must lie on a contig, for an aligner to place it there.
MIN_ALIGNED_MATE = 50
# Pairs of all progeny that should span a gap, for it to mean something that none does.
MIN_SPANNING_DEPTH = 5
# Share of the pairs that should span a gap, below which they are taken for a repeat's.
MIN_SPANNING_SHARE = 0.2
# Bases of the longest overlap that pairs measure. Assemblers' K-mers are shorter.
MAX_PAIRED_OVERLAP = 200
# Pairs of a link. One alone may be a chimera.
MIN_LINKING_PAIRS = 2
# Bases by which spanning pairs may be off, beyond two standard errors. They lose their shortest
# fragments to a repeat in which a contig ends.
SPAN_SLACK = 40
# For the same reason, the share of the expected pairs that do span a gap between two repeats.
USUAL_SPANNING_SHARE = 0.4
# Pairs that seem to span a gap of any length, as a mate is put in the wrong copy.
SPANNING_BY_CHANCE = 0.5
# Shape of the gamma distribution of crossover rates among gaps. They differ about twofold.
CROSSOVER_RATE_SHAPE = 3
# Random walks that size a gap, and the share of them that is beyond each of its bounds.
WALKS = 2000
GAP_TAIL = 0.05
# Times its size that the upper bound may be, for the gap's size to count as known.
MAX_GAP_RATIO = 5
# Bases of a path between two pieces, and points that the search for one may visit.
MAX_PATH_LENGTH = 50_000
MAX_PATH_POINTS = 20_000
# Bases between the points of a contig at which a path may enter or leave it.
POINT_SPACING = 100
# Bases that a path may follow a contig for, between two places to which pairs lead.
MAX_REPEAT_STEP = 10_000
# Standard deviations of the insert, by which two pairs may differ and still put two contigs alike.
DIAGONAL_DEVIATIONS = 3
# Neighbours with a path between them and with none, before any is seen. Most contigs end at a
# repeat.
PRIOR_NEIGHBOURS = 4, 0.5
# The least chance that a path joins two ends which are no neighbours. Repeats cluster.
MIN_LINKED_BY_CHANCE = 0.01
# Bases by which the end of a contig is found in a graph, whose overlaps may call for more.
MIN_ANCHOR_LENGTH = 64
MAX_ANCHOR_LENGTH = 256
# Log odds that pairs which span a gap give for its two sides: about 8,000 to 1.
SPANNED_GAP_ODDS = 9
# Pieces in a row that are tried in every order, and that are tried in reverse.
MAX_SHUFFLED_PIECES = 3
MAX_REVERSED_PIECES = 8
# Crossovers that links may outweigh.
MAX_OUTWEIGHED_CROSSOVERS = 3
# Ns in the shortest gap that is written. GenBank and QUAST take fewer for uncalled bases.
MIN_WRITTEN_GAP = 10
