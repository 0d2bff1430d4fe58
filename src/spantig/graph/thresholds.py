"""The thresholds for choosing the K of the de Bruijn graph (kmer_graph.py).

All were chosen by judgement.
"""

from fractions import Fraction

# The small K, which is always safe

# Odds against a K-mer matching anywhere in the reads by chance. `plan` assumes the same K.
CHANCE_MATCH_ODDS = 1000
# Share of the reads' N50 length. A fraction, so that rounding down is exact.
MAX_SMALL_K_OF_READ = Fraction(2, 3)

# The large K, which is tried first

# Bases.
MAX_K = 1001
# Times that it fits into a read of the N50 length.
MIN_READ_LENGTH_IN_K = 8
# Coverage gaps expected by Lander and Waterman, above which new dead ends are blamed on it.
MAX_EXPECTED_GAPS = 0.01
