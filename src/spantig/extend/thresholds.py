"""The thresholds of Telescoper, in the order of its steps (docs/extension.md).

"Judgement" marks a value that was chosen here, and rests on no paper or derivation. "The thesis" is
Bresler (2014), chapter 2. A log unit is one of natural log-likelihood.
"""

import math

# Learning the inserts (calibration.py)

# Bases of unitigs on which inserts are first measured. Judgement.
SAMPLED_BASES = 1_000_000
# Unitigs that are extended to hold longer inserts. Judgement, to bound the time.
MAX_PROBES = 50
# Bases of one such probe, and of all together. Judgement, to bound the time.
MAX_PROBE_LENGTH, MAX_PROBED_BASES = 150_000, 400_000

# Extending (model.py, beam.py)

# Bases by which a read must overlap the path. Judgement.
MIN_OVERLAP = 16
# Bases that a step adds. Between these, it is half of the shortest insert less a read. Judgement.
MIN_STEP, MAX_STEP = 25, 200
# A path that waits for its twins still adds a step over this. Judgement.
WAITING_STEP_DIVISOR = 8
# Extensions of the best path, and the fewest of any other. Judgement: the thesis keeps 4 of each.
MAX_CANDIDATES, MIN_CANDIDATES = 16, 2
# Log units, for a break in the reads where the molecule goes on. Judgement.
GAP_COST = 12.0
# Steps before the whole path is first checked for a reason to stop. Judgement.
FIRST_REVIEW_STEPS = 8

# Pruning (pruning.py)

# Distinct paths that go on. Judgement: the thesis keeps 4.
BEAM_WIDTH = 16
# Paths that go on though they have rejoined a better one. Judgement: the thesis merges them.
MAX_TWINS = 4
# Steps over which two paths end alike, if one has rejoined the other. Judgement.
REJOINED_STEPS = 4
# Log units by which a path may lag the best: usually, and while the best is costly. Judgement.
USUAL_LAG, MAX_LAG = 30.0, 100.0
# Steps whose cost is added to that. The thesis sums as many to decide that a path has failed.
COSTLY_STEPS = 3
# Bases that two paths share, if they have not diverged. Judgement.
SHARED_LENGTH = 100

# Margins and ties (margins.py)

# Bases of the words by which a rival is compared with the best path. Judgement.
WORD_LENGTH = 32
# Steps, beyond the longest insert, within which its words are looked for. Judgement.
NEARBY_STEPS = 4
# Bases with no word in common, after which it has diverged. Judgement.
MIN_DIVERGED_LENGTH = 100

# Stopping (stopping.py, neighbours.py)

# Shares of the expected mates that are found on a false path, and on a true one. Judgement.
FALSE_PATH_MATES, TRUE_PATH_MATES = 0.05, 0.7
# Log units in favour of the false path, at which growth stops. Judgement.
MAX_SHORTFALL = 25.0
# Steps over which mates are counted for that. Half as many confirm a stop. Judgement.
RECENT_STEPS = 8
# Multiples of the longest insert behind the tip, beyond which the path is final. Judgement.
FINAL_INSERTS = 2
# Mates that may lack a place at a molecule's end: a count, plus a share of those placed. Judgement.
MAX_UNPLACED_MATES, MAX_UNPLACED_SHARE = 10, 0.25
# Single-copy bases by which a seed grows into another. Judgement: enough to join the two by.
SEED_OVERLAP = 1000
# One in so many K-mers of the seeds is kept to find that overlap. Judgement, to save memory.
KMER_SPACING = 17

# Filling a gap from its far side (gap_filling.py)

# Share of the places one insert back that give a single-copy anchor, below which the long inserts
# could not judge a base. Judgement.
MIN_ANCHORED_SHARE = 0.5
# Single-copy anchors, from the path's end back, whose mates show the far side. Judgement.
LAST_ANCHORS = 64
# Mates that are tried as seeds, and their contigs that are grown back. Judgement, to save time.
MAX_FAR_SEEDS, MAX_FAR_CONTIGS = 12, 3
# Mates that must lie on such a contig, and their share that must lie on it or in the filled gap.
# Judgement: some pairs are chimeric, but anchors with two copies would give only half.
MIN_FAR_LINKS, MIN_FAR_SHARE = 3, 0.75

# A seed's tip (seeds.py)

# Bases at the end of a seed that may be wrong. Judgement.
MAX_BAD_TIP = 100
# Bases that such a tip may have lost or gained, and the share that may differ. Judgement.
MAX_TIP_INDEL, MAX_TIP_MISMATCHES = 3, 0.25

# Counting tandem units (tandems.py)

# Bases of a unit. Judgement.
MAX_PERIOD = 2000
# Reads that span a tandem repeat, and so settle its count. Judgement: one may be in error.
MIN_SPANNING_READS = 2
# Bases and units by which a count is varied. One unit is always tried. Judgement.
MAX_SHIFT, MAX_UNITS = 400, 40
# Copies, by depth, below which a K-mer has at most two. Halfway from two copies to three.
MAX_DOUBLED_DEPTH = 2.5
# Bases to each side with no single-copy K-mers, if a repeat lies in a duplication. Judgement:
# copies that differ nearby are old enough to differ in their counts too.
DUPLICATE_FLANK = 2000
# The density of a stray pair's insert, over that of the commonest insert. Judgement.
STRAY_DENSITY = 1e-3
# The weight of a pair's log-likelihood. Judgement: real inserts vary from place to place.
INSERT_WEIGHT = 0.5

# Reviewing a finished path (revision.py, linkage.py, guesses.py)

# Counts of tandem units that are corrected at one end. Judgement, to bound the time.
MAX_CORRECTIONS = 100
# Log units: the margin of a step at which the path may have changed copy, and the lead at which
# a count is corrected. Judgement: odds of 10.
CLOSE_CALL = math.log(10)
# Bases of a window, and the share of its K-mers that are single-copy where a repeat has ended.
# Judgement: a few variants must not pass for single-copy sequence.
SINGLE_COPY_WINDOW, SINGLE_COPY_SHARE = 300, 0.9
# Bases at the tip, where so little rests on a close call that it is only marked. Judgement.
MARKED_TIP = 600
# Pairs that must link over a close call or to a stretch, and single-copy K-mers in each of their
# reads or in the stretch. Judgement.
MIN_LINKS, MIN_LINK_KMERS = 2, 3
# Single copies by which depth falls from one K-mer to the next where a copy leaves. Judgement:
# neighbours share their reads, so chance moves it by far less.
MIN_DEPTH_FALL = 0.4
