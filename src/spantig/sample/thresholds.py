"""The thresholds of screening and thinning.

Where a comment names no source, the value was set by judgement and checked on the simulated samples
of `validation/`. It is no optimum.
"""


# --- Adapters ---

# Bases of the K-mers that are counted. Most survive an error rate of 5%.
ADAPTER_K = 11
# Bases. Chance gives a word of 16 once in 4 Gb.
MIN_ADAPTER_LENGTH = 16
# Bases, with a barcode.
MAX_ADAPTER_LENGTH = 150
# Bases beyond that, in which the reads of one molecule's end are still alike.
PILE_UP_WINDOW = 80
# Common K-mers in that window, which mark a read as one of those.
MIN_PILED_KMERS = 3
# Of the reads. If fewer start apart from the rest, the library is of amplicons.
MIN_SCATTERED_SHARE = 0.1
# Reads in which adapters are looked for.
SAMPLED_READS = 600
# Bases from inside those reads, against which their ends are compared.
MAX_BACKGROUND_BASES = 500_000
# Reads with an adapter's commonest K-mer.
MIN_ADAPTER_READS = 5
# The same, as a share of the reads.
MIN_ADAPTER_SHARE = 0.04
# Times as common at the ends of the reads as inside them.
MIN_ENRICHMENT = 5
# Of the reads with one K-mer of an adapter, that have the next. Past its end, about a quarter do.
MIN_FOLLOWING_SHARE = 0.62
# Of the reads with an adapter, that may share a K-mer in the window beyond it.
MAX_ALIKE_SHARE = 0.5
# Adapters at each end of the reads.
MAX_ADAPTERS = 4

# --- Recruiting ---

# Of the words of a bait that errors leave intact, that a read must have.
MIN_BAIT_SHARE = 0.6

# --- Thinning ---

# Bases of the K-mers whose counts give local depth, below each error rate. Longer ones recur less
# in the genome, and fewer are intact.
DEPTH_K = (0.01, 25), (0.03, 21), (0.05, 17), (1, 15)
# Reads. A K-mer that one alone has is an error.
MIN_KMER_COUNT = 2
# Of a window's intact K-mers, that may be a repeat's and so are passed over, the commonest first.
REPEAT_WORD_SHARE = 0.25
# The count of a window's commonest K-mer over its own, above which it has a repeat or was misread.
MAX_WORD_RATIO = 8
# The genome's depth, up to which it is left as it is.
MAX_UNTHINNED_DEPTH = 110
# The depth to which a deeper genome is brought.
TARGET_DEPTH = 60
# A read stays if any part of it is still wanted, which keeps about so many times what was asked.
OVERSHOOT = 1.15
# The depth that is taken from the longest reads. The rest is random: chimeras and dimers are long
# too.
LONGEST_READS_DEPTH = 20
# The depth below which nothing is thinned.
MIN_THINNED_DEPTH = 20
# Copies, up to which a repeat or a plasmid keeps its ratio to the genome.
MAX_COPIES = 6
# Of the bases. If more would stay, thinning saves too little.
MAX_KEPT_SHARE = 0.9
