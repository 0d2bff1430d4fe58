"""The thresholds of Piper, in the order of its steps (docs/resolution.md).

Bresler (2014) leaves its thresholds to the user. "Judgement" marks a value that was chosen here,
and rests on no paper or derivation. A log unit is one of natural log-likelihood.
"""

from spantig.stats.likelihood import RULED_OUT

# Building a de Bruijn graph (building.py, bubbles.py)

# Bases. Judgement.
MAX_K = 127
# Share of the read length. Judgement: real reads start unevenly, so a longer K leaves gaps.
MAX_K_OF_READ = 2 / 3
# K-mer depth. Judgement: below it, gaps open and one copy's variants sink among the errors.
MIN_KMER_DEPTH = 20
# Copies, by depth, of an overlap under K that links two dead ends. Halfway from one copy to two.
MAX_OVERLAP_COPIES = 1.5
# Share of one copy's depth, below which a unitig is taken for an error. Judgement.
ERROR_DEPTH = 0.2
# Multiples of K: a unitig this long is kept at any depth. Judgement.
MAX_ERROR_LENGTH_IN_K = 4
# Rounds of removing such unitigs and condensing. Judgement.
CLEANING_ROUNDS = 2
# A branch's reads on one strand over those on the other, below which it may be an error. Judgement.
MAX_ERROR_STRAND_RATIO = 0.2
# Read lengths: a component that is shorter holds no pair. Adapters and homopolymers make such.
MIN_COMPONENT_IN_READS = 2

# Other DNA in a built graph (background.py). Depths are shares of the genome's. The bounds are
# those by which `assemble` tells a contaminant, and are by judgement.

# Depth from which a segment is the genome's, whatever it is linked to. Halfway from none to one.
MIN_GENOME_COPIES = 0.5
# Depth below which a closed piece is other DNA. Plasmids go down to a tenth.
MAX_CLOSED_BACKGROUND = 0.08
# The same for a piece with a free end.
MAX_OPEN_BACKGROUND = 1 / 6
# The same for many such pieces, and the pieces that count as many.
MAX_SCATTERED_BACKGROUND = 1 / 3
MIN_SCATTERED_PIECES = 5
# Bases. A circle that is smaller is kept at any depth.
MAX_SMALL_PLASMID = 20_000
# K-mer depth from which a free end is a molecule's, and no gap. Judgement.
MIN_WHOLE_DEPTH = 10

# Depth and multiplicity (evidence.py)

# Copies, by depth, between which a segment is taken to occur once. Judgement.
SINGLE_COPY_DEPTHS = 0.6, 1.4
# Pairs on single-copy segments, for a library's rate to be measured again there. Judgement.
MIN_PAIRS_FOR_RATE = 100
# Share of its reads that a segment keeps, however many its dead ends cost it. Judgement.
MIN_SHARE_AT_DEAD_ENDS = 0.25
# Copies of one segment. Judgement: it bounds the integer program.
MAX_COPIES = 200
# Share of its expected reads that each copy may draw, as real depth is uneven. Judgement.
MIN_DEPTH_OF_COPY = 0.8
# Copies, by depth, that a segment may lack beyond that. Judgement.
COPY_SLACK = 0.3
# Log units: T1 of the thesis's eq. 3.3, a hard bound. By judgement, twice what rules out an answer.
HARD_BOUND_MARGIN = 2 * RULED_OUT
# Bases in each window whose pairs are counted for the dispersion. Judgement.
DISPERSION_WINDOW = 1000
# Windows; with fewer, counts are taken to be Poisson. Judgement.
MIN_DISPERSION_WINDOWS = 8
# Quantiles at which the windows' counts are clipped. Judgement.
DISPERSION_QUANTILES = 0.005, 0.995

# Pathlets and their likelihood (pathlets.py, likelihood.py, program.py)

# The largest factor by which dispersion widens the hard bound on a pathlet's pairs. Judgement.
MAX_BOUND_DISPERSION = 2
# Steps of listing; with more, the links that single-copy segments show are required. Judgement.
MAX_FREE_LISTING_STEPS = 20_000
# Pathlets; with more, the shorter libraries first rule out what they can. Judgement.
MAX_PATHLETS_AT_ONCE = 60
# The same where those links are required, as the longest library then rules out most. Judgement.
MAX_STRICT_PATHLETS_AT_ONCE = 500
# Ratio of two libraries' longest inserts, for the shorter to get a round of its own. Judgement.
MIN_INSERT_RATIO = 1.5
# Weight of a pair that nothing explains, beside 1 for one that maps well to one place. Judgement.
UNEXPLAINED_WEIGHT = 1e-3
# Weight below which the approximate likelihood ignores a placement. Judgement.
MIN_PLACEMENT_WEIGHT = UNEXPLAINED_WEIGHT / 10
# Log units: weights that round to one multiple of it count as alike. Judgement; about a factor 2.
WEIGHT_STEP = 0.7
# Log units: the widest of the chords that stand for the log in the integer program. Judgement.
MAX_CHORD_WIDTH = 0.25
# Log units by which a chord may miss the log, over all pairs of a term. Judgement.
MAX_CHORD_ERROR = 0.1
# Log of the weight at which the chords start. Judgement: sums seldom fall far below the largest.
MIN_LOG_CHORD = -2
# Log units: the prior cost of one more molecule, doubled for an end that is no tip. Judgement.
MOLECULE_COST = 10.0

# Searching and ranking (piper.py, search.py, tours.py)

# Steps in listing a tangle's pathlets, at `--work-limit 1`. Judgement.
MAX_LISTING_STEPS = 300_000
# Pathlets in one integer program, at `--work-limit 1`. Judgement.
MAX_PATHLETS = 2000
# Simplex iterations times the program's entries, at `--work-limit 1`. Judgement.
MAX_SOLVER_WORK = 1e9
# Simplex iterations charged for starting a solve. Judgement.
SOLVE_OVERHEAD = 10
# Entries charged for each iteration, beside the program's own. Judgement.
ITERATION_OVERHEAD = 5000
# Nodes of HiGHS's branch and bound, in finding the best solution. Judgement.
MAX_BRANCH_NODES = 300
# Log units searched beyond the best. By judgement twice a tie, as rescoring may narrow a gap.
SEARCH_MARGIN = 2 * RULED_OUT
# Share of that margin that must have been searched, for the answers to be complete. Judgement.
MIN_SEARCHED_SHARE = 0.75
# Answers listed for one tangle. Judgement.
MAX_ANSWERS = 1000
# Tours of the best solution that are tried, to see whether all need an extra circle. Judgement.
PROBED_TOURS = 10
# Steps of the search for tours, for each one wanted. Judgement.
STEPS_PER_TOUR = 200
# Bases of a deep segment, for its circle to be taken for a possible plasmid. Judgement.
MIN_PLASMID_LENGTH = 1000
# Copies by which an answer may differ from a segment's depth, as the sum of three parts: a
# constant, a share of the copies, and standard deviations. Judgement.
MISFIT_COPIES = 0.3
MISFIT_SHARE = 0.15
MISFIT_DEVIATIONS = 3

# The consensus and the tables (consensus.py, assembly.py, records.py)

# Bases: a segment this long counts when it is misplaced. QUAST's bound for a misassembly.
LONG_SEGMENT = 1000
# Posterior of the answers that must agree with a walk, for it to go through a tie. Judgement.
MIN_SAFE_POSTERIOR = 0.99
# Tied answers, up to which each is spelt as whole molecules. Judgement: it bounds the file.
MAX_ISOMERS = 8
# Copies, by depth, for a segment that no answer has to be kept. Halfway from none to one.
MIN_KEPT_COPIES = 0.5
# Reads that such a segment needs too. Judgement.
MIN_KEPT_READS = 20
# Copies above which tangles.tsv calls a segment a repeat. Halfway from one to two.
MIN_REPEAT_COPIES = 1.5
