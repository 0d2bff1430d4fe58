"""The thresholds of the advice after an unfinished assembly.

"Judgement" marks a value that was chosen here, and rests on no paper or derivation.
"""

# The chance of finishing for which more reads are counted.
FINISH_CHANCE = 0.9
# Depth that may be added to the genome's. Judgement: beyond it, longer reads are the cheaper way.
MAX_ADDED_DEPTH = 200
# The share of runs in which chance must leave an obstacle, for it to be put down to chance.
# Judgement.
MIN_CHANCE_OF_OBSTACLE = 0.01
# The same, below which the advice says that there may be another cause. Judgement.
USUAL_CHANCE_OF_OBSTACLE = 0.2
# Times the expected number of gaps, which that test allows for. Judgement; simulated runs have
# 0.6 to 1.3 times as many.
GAP_ALLOWANCE = 1.5
# A thin run has gaps within its gaps, between reads that are in no contig. They are this share of
# its gaps, times the chance that fewer than so many reads hold an overlap. Fitted to 150 simulated
# runs of 2x to 12x.
HIDDEN_GAP_SHARE, HIDDEN_GAP_READS = 0.5, 4
# The chance that a run stays unfinished though its reads leave no gap and bridge its repeats.
# About that of 62 simulated runs that had more reads added.
UNFORESEEN_FAILURE = 0.04

# Each gradient of depth from origin to terminus that is weighed, and its odds beforehand.
# Judgement: cultures range from 1.2 to 4, and most are harvested late.
GRADIENT_ODDS = {1: 4, 1.25: 6, 1.5: 6, 1.75: 4, 2: 4, 2.5: 4, 3: 3, 4: 1}
# Mean read lengths in each window whose reads are counted, to learn the gradient. Judgement.
WINDOW_READ_LENGTHS = 6
# The share of the contigs that such windows must cover. Fewer are the deepest parts. Judgement.
MIN_WINDOWED_SHARE = 0.5
# The ratio of a contig's depth to its replicon's median, either way, on the steepest of those.
MAX_GRADIENT_RATIO = 2
# The log-odds against that ratio from which a contig is of another replicon. Judgement: 20 to 1.
MIN_REPLICON_EVIDENCE = 3
# Read lengths, up to which a deeper contig may be a repeat of a thin replicon. Judgement.
MAX_REPEAT_READ_LENGTHS = 10
