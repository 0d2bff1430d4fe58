"""The thresholds of the tile graph. Sizes that follow the reads are formulas in `settings.py`.

Where a comment names no source, the value was set by judgement and checked on the simulated samples
of `validation/`. It is no optimum.
"""


# --- Estimating the error rate ---

# Bases of the reads that are tiled, for the others to be aligned to.
SAMPLED_BASES = 500_000
# Shares of the other reads that are aligned in turn, until there are enough overlaps.
SAMPLED_SHARES = (1 / 256, 1 / 32, 1 / 8, 1)
# Overlaps that run to the ends of their reads, from which the rate is taken.
ENOUGH_OVERLAPS = 40
# The share of the overlaps, of those that stop least short, that counts as whole in any case.
WHOLE_OVERLAP_QUANTILE = 0.03
# Errors a base that the first alignment allows for, as in the oldest nanopore reads.
MAX_ERROR_RATE = 0.2
# Bases of reads, above which a stricter alignment is tried first, and the errors that it allows.
MIN_BASES_FOR_STRICT, STRICT_ERROR_RATE = 50_000_000, 0.03
# Errors a base, where no reads overlap.
DEFAULT_ERROR_RATE = 0.1
# The share of the overlaps with an edit, above which reads are taken to have errors.
MIN_INEXACT_SHARE = 0.5
# Bases of N50. Shorter reads fit inside repeats, so their edits prove no errors.
MIN_LONG_READ = 1000

# --- Tiles and alignment ---

# Bases. A tile must hold a seed with room to spare.
MIN_TILE = 24
# Bases. Aligning a tile must fit the 64 bits of a machine word, also once it has grown.
MAX_TILE = 56
# Bases. With many reads a seed is as long as leaves half of them intact in two reads, up to this.
MAX_SEED = 25
# Bases. The overlap that joins two reads is a sixth of their N50, up to this.
MAX_OVERLAP = 500
# Bases. A tip of up to 2.5 overlaps is clipped, but none longer than this.
MAX_TIP = 750
# Edits a base between two random sequences, in an alignment with a free end.
UNRELATED_EDIT_RATE = 0.45
# Edits a base that an alignment may have. It must stay well below that of unrelated sequences.
MAX_EDIT_RATE = 0.37
# Errors a base, above which seeds are shorter and denser, and the graph is built once more.
VERY_NOISY_RATE = 0.05

# --- Copy numbers of unitigs ---

# Read lengths, above which an unbranched unitig is taken for one copy.
MIN_SINGLE_COPY_LENGTH = 1.5
# Read lengths, above which it is so whatever its depth.
MAX_REPEAT_LENGTH = 10
# Times the depth of one copy, above which a unitig may be a repeat: halfway to two copies.
REPEAT_DEPTH_RATIO = 1.5
# The same where paths merge, which is itself a sign of a repeat.
BRANCHED_REPEAT_DEPTH_RATIO = 1.2
# The share of a component's bases that are of two letters, above which it may be junk.
TWO_LETTER_SHARE = 0.95

# --- Pruning ---

# Reads on a tile or a link. What one read alone shows is taken for its error.
MIN_SUPPORT = 2
# Of both its rival's reads and the depth of one copy, up to which a branch is weak.
WEAK_SHARE = 0.25
# Of its rival's reads, up to which a branch is weak at any depth.
VERY_WEAK_SHARE = 0.02
# Of its rival's reads, above which a tip is a molecule's own end, beyond a repeat.
OWN_TIP_SHARE = 0.4
# Tiles that such a tip must exceed. An adapter is shorter.
MIN_OWN_TIP_TILES = 5
# Of the usual depth, up to which a unitig with a free end goes.
STRAY_DEPTH_SHARE = 1 / 6
# Overlaps: the longest arm of a bubble, or weak tip, that goes.
MAX_BUBBLE_OVERLAPS = 4
# Overlaps: the longest path that counts as a bubble's other arm.
MAX_DETOUR_OVERLAPS = 5
# Unitigs that the search for that arm may visit.
MAX_DETOUR_UNITIGS = 200
# Copies of a bubble's flanks, below which its lesser arm is an error and no second copy.
MAX_COPIES_LONG_FLANKS = 1.6
# The same where the flanks are short, and their depth is less sure.
MAX_COPIES_SHORT_FLANKS = 1.35
# Read lengths in both flanks together.
LONG_FLANKS = 4
# Reads. A long jump that so many make may be a form of the replicon, and goes last.
MIN_JUMPING_READS = 3
# Unitigs that such a jump may skip, if they are to count as an excised circle.
MAX_SKIPPED_UNITIGS = 12
# Overlaps: the shortest component of two letters that stays. Any other needs one.
MIN_TWO_LETTER_OVERLAPS = 20
