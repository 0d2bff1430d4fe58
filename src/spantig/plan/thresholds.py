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

# Unbridged repeats (failure_modes.py, shared_copies.py, lower_bound.py)

# Repeats that interleave with one, above which it counts as fatal alone. Judgement; it errs
# towards more depth.
MAX_INTERLEAVED_PARTNERS = 32
# Values of K tried at the longest repeats, and again spread evenly in log. Judgement.
K_VALUES_TRIED = 64
# Expected bridging reads at which a repeat is surely bridged: none has the chance e^-40, or 4e-18.
SURELY_BRIDGED_READS = 40
# The longest pairs, and triples, that are counted together, and the longer ones on which each is
# conditioned. Judgement: the cost doubles with each of those, and fewer err towards more depth.
MAX_SETS_TOGETHER, NEIGHBOURING_SETS = 64, 4
# Patterns of each kind in the lower bound. Judgement: its cost is quadratic, and any number is
# still a bound.
MAX_PATTERNS_OF_A_KIND = 24

# Reads with errors (noise.py)

# Share of bases at which two uniformly random sequences differ: three of four letters.
UNRELATED_DIVERGENCE = 0.75
# Stretches to phase across in one repeat. That of Table 1 in Lam et al. (2014) has three.
PHASED_STRETCHES = 3

# Real runs (covering.py, families.py, real_run.py)

# Times deeper at the origin of replication than at the terminus, where nothing says otherwise.
# Judgement: cultures range from 1.2 to 4, and most are harvested late.
TYPICAL_GRADIENT = 1.5
# Stretches of equal length and even depth that stand for a gradient. Judgement.
DEPTH_LEVELS = 8
# Reads that must stop at the end of a linear molecule to show it: the fewest that the verdict takes
# for a pile-up, and one more for those that are clipped.
READS_AT_END = 5
# Exact repeats that are grouped into families. Judgement; an overlap stands for all shorter ones.
MAX_FAMILY_PAIRS = 5000
# The share of each other that two stretches hold if they are one copy of a repeat. Judgement.
SAME_COPY_SHARE = 0.8
# The ratio of copy numbers up to which two replicons have one depth. Judgement: halfway to two.
MAX_EVEN_RATIO = 1.5

# The next six are fitted to 480 simulated runs of R10 and HiFi reads at 10x to 28x, on genomes
# of 75 to 160 kb with a repeat of two to five copies. The likelihood is flat about them.

# Bases that a read with errors needs on each side of a copy to bridge it.
BRIDGING_FLANK = 50
# The chance that a repeat of three copies or more stays unresolved with one of them unbridged.
ONE_COPY_UNSETTLED = 0.15
# The same with two, which lie in one direction on one replicon.
TWO_COPIES_UNSETTLED = 0.5
# The same for each copy of a repeat that only one read bridges.
SINGLE_BRIDGE_DOUBTED = 0.04
# Reads across the longest exact stretch of a copy, with which it can be phased.
PHASING_READS = 3
# Times the risk of repeats, for the runs that fail at one though reads bridge it well.
REPEAT_RISK_ALLOWANCE = 1.2
