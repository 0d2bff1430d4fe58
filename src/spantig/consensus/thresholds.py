"""The thresholds of drafting and polishing.

Where a comment names no source, the value was set by judgement and checked on the simulated samples
of `validation/`. It is no optimum.
"""


# --- Drafting ---

# Times that free ends are grown again after pruning.
MAX_REGROWTHS = 2
# Read lengths in each piece of a consensus from which the graph is built again.
PIECE_READ_LENGTHS = 8

# --- The paths of one copy's reads ---

# Unitigs for which a read may leave the common path, and still be brought back to it.
MAX_DETOUR_UNITIGS = 6
# Of the longer of two paths, by which their lengths and bases may differ if a read is to mistake
# them.
MAX_PATH_DIFFERENCE = 0.25
# The share of the reads that must take the common path for a stray end to be cut back.
MIN_MAJORITY = 2 / 3

# --- Tandem arrays ---

# Bases of the K-mers whose recurrence shows an array. Chance repeats one within 1 kb once in
# 16,000.
ARRAY_K = 12
# Of an array's K-mers, that it holds again one period on.
MIN_PERIODIC_SHARE = 0.5
# Read lengths. Reads are sure to span a shorter array.
MIN_ARRAY_READ_LENGTHS = 0.125

# --- Polishing ---

# Reads that are piled up on one tile.
MAX_DEPTH = 60
# The same for a plain vote, unless the reads are very noisy. A later step uses more.
MAX_VOTE_DEPTH = 20
# Rounds of edits, if the last still made one.
MAX_ROUNDS = 8
# Errors of each kind a base, so that no edit costs a read without bound.
MIN_ERROR_RATE = 1e-4
# The chance that a read shows one given wrong base. Real errors recur more than their mean says.
MIN_MISCALL = 0.003
# The share of the insertions that lengthen a homopolymer, beyond chance.
MAX_STUTTER = 0.9
