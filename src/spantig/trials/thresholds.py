"""The thresholds of trials on reads with errors."""

# The share of wrong bases in each preset's reads, as measured in docs/simulation.md.
PRESET_ERROR_RATES = {"hifi": 0.0017, "r10": 0.0152, "r9": 0.0659}
# Bases that a right contig may gain or lose in one place. Judgement: a burst of errors in a lone
# read makes less, and a repeat that could mislead the assembler is longer.
MAX_SHIFT = 100
# The share of its molecule that it may lack beyond that. Lam et al. (2014) ask for a match of 99%.
MAX_LOST_SHARE = 0.01
