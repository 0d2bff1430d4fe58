"""The thresholds for indexing pairs and learning their inserts.

"Judgement" marks a value that was chosen here, and rests on no paper or derivation.
"""

# What is accepted (library.py, indexing.py, fragments.py)

# Pairs in all libraries. The index numbers their reads in 32 bits.
MAX_PAIRS = 1_000_000_000
# Bases of an insert. Judgement.
MIN_INSERT, MAX_INSERT = 20, 200_000
# Bases of a library's longest read. Judgement: it holds one K-mer at the largest K.
MIN_READ_LENGTH = 25
# Share of an assembly's K-mers that recur in the reads, if it was made from them. Judgement.
MIN_COVERED = 0.1

# The K-mer spectrum (indexing.py)

# Bases. Between these, K is just under half a read, so that a read with one error still has a
# true K-mer. The bounds are by judgement.
MIN_K, MAX_K = 17, 25
# Factor of depth, to each side, over which the spectrum is smoothed. Judgement.
SMOOTHING_FACTOR = 1.15
# Multiples of the peak's depth, between which one copy's depth is averaged. Judgement.
PEAK_START, PEAK_END = 0.6, 1.4
# A K-mer is solid from one copy's depth over this, if the errors' slope ends later. Judgement.
SOLID_DEPTH_DIVISOR = 5
# Copies, by depth, below which a K-mer is single-copy. Halfway from one copy to two.
MAX_SINGLE_COPY_DEPTH = 1.5

# Measuring inserts (inserts.py)

# Sequences on which they are measured, the longest first. Judgement, to bound the time.
MAX_TEXTS = 2000
# Share of the single-copy places at which a pair must fit to be measured. Judgement: with less
# room, one chimeric pair would outweigh the rest.
MIN_ROOM = 1 / 200
# Pairs from which inserts are learned at all, and from which they are settled. Judgement.
MIN_PAIRS, SETTLED_PAIRS = 12, 200
# Shares of a library's pairs that the inserts must account for, likewise. Judgement.
MIN_SHARE, SETTLED_SHARE = 0.2, 0.7
# To be settled, an insert so many SDs over the mean fits at this share of the places. Judgement.
SETTLED_SDS, SETTLED_ROOM = 3, 1 / 50
# SDs from a given insert size, within which pairs are measured. Judgement.
GIVEN_INSERT_SDS = 4
# A given size over these is its SD, if that is not given: for choosing the pairs to measure, and
# for the model if there are too few. Judgement.
SEARCH_SD_DIVISOR, DEFAULT_SD_DIVISOR = 4, 10
# Median absolute deviations, beyond which an insert is an outlier. Judgement.
MAX_DEVIATIONS = 8

# Smoothing them into a density (inserts.py)

# Bases. Judgement: inserts that are all alike still get a density.
MIN_SD = 2.0
# The kernel's SD, over the inserts', is this factor times pairs ** -0.2, between the bounds.
# The power is the usual one for a kernel density. The numbers are by judgement.
BANDWIDTH_FACTOR, MIN_BANDWIDTH, MAX_BANDWIDTH = 1.5, 0.3, 0.8
# SDs at which a kernel is cut off. A normal density has 0.006% beyond them.
KERNEL_SDS = 4
# Share of the density that is cut from each tail. Judgement.
TAIL_SHARE = 2e-4
