"""The thresholds of the repeat statistics.

"Judgement" marks a value that was chosen here, and rests on no paper or derivation.
"""

# Exact repeats (exact.py)

# Pairs of copies listed on one strand of one record. Judgement: interleaving is tested for each
# two of them.
MAX_DIRECT_PAIRS = 1000
# Pairs of copies listed, of every kind. Judgement.
MAX_PAIRS = 50_000

# Flanked repeats (flanked.py)

# Exact repeats of every kind that are extended, beside the direct ones. Judgement.
MAX_SEEDS = 1000
# Bases of flanked repeat at which the work stops, or the genome's length if more. Judgement.
MIN_EXTENSION_BUDGET = 1 << 24
# Bases of which half must differ for the flank to be reached. Judgement; by chance, 3 in 4 do.
FLANK_WINDOW = 100
# Differences for each base inside a repeat. Lam et al. (2014), step 5 of Algorithm 6.
MAX_INTERIOR_RATE = 0.2
# Flanked over exact length, above which a repeat is homologous. Lam et al. (2014), Figure 16.
HOMOLOGOUS_STRETCH = 1.25
