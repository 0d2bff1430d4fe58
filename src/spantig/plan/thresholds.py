"""The thresholds of the feasibility curves (docs/planning.md).

"Judgement" marks a value that was chosen here, and rests on no paper or derivation.
"""

# The curves (feasibility.py)

# Depth beyond which none is said to be enough. Judgement: no run comes near it.
MAX_DEPTH = 1e7
# Depth that is assumed in choosing the smallest K. Judgement; K grows only with its log.
TYPICAL_DEPTH = 30
# Relative precision of a depth. It is reported to four digits.
DEPTH_PRECISION = 1e-4
# Relative precision of a read length, which is one base in 10 Mb.
LENGTH_PRECISION = 1e-7

# Coverage gaps (coverage_gaps.py)

# Bases; gaps in shorter records are ignored. Judgement.
MIN_RECORD_LENGTH = 100
# Ratio of lengths within which records are taken together. Judgement.
RECORD_LENGTH_STEP = 1.1

# Unbridged repeats (failure_modes.py, lower_bound.py)

# Repeats that interleave with one, above which it counts as fatal alone. Judgement; it errs
# towards more depth.
MAX_INTERLEAVED_PARTNERS = 32
# Values of K tried at the longest repeats, and again spread evenly in log. Judgement.
K_VALUES_TRIED = 64
# Expected bridging reads at which a repeat is surely bridged: none has the chance e^-40, or 4e-18.
SURELY_BRIDGED_READS = 40
# Patterns of each kind in the lower bound. Judgement: its cost is quadratic, and any number is
# still a bound.
MAX_PATTERNS_OF_A_KIND = 24

# Reads with errors (noise.py)

# Share of bases at which two uniformly random sequences differ: three of four letters.
UNRELATED_DIVERGENCE = 0.75
# Stretches to phase across in one repeat. That of Table 1 in Lam et al. (2014) has three.
PHASED_STRETCHES = 3

# Real runs (covering.py, families.py)

# Times deeper at the origin of replication than at the terminus, where nothing says otherwise.
# Judgement: cultures range from 1.2 to 4, and most are harvested late.
TYPICAL_GRADIENT = 1.5
# Stretches of equal length and even depth that stand for a gradient. Judgement.
DEPTH_LEVELS = 8
# Bases that a read with errors needs on each side of a copy to bridge it. Fitted to 180 simulated
# runs of R10 and HiFi reads.
BRIDGING_FLANK = 50
# The chance that depth does not settle the one copy that is left unbridged. From the same runs.
LAST_COPY_UNSETTLED = 0.15
# The chance that a genome with long repeats is left unfinished though reads bridge every copy.
# From the same runs.
UNFORESEEN_FAILURE = 0.02
