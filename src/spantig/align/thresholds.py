"""The thresholds for mapping a reference to an assembly, and for overlaps between contigs.

"Judgement" marks a value that was chosen here, and rests on no paper or derivation.
"""

# Exact matches (exact.py)

# Bases of the shortest contig that is looked for whole, and of the seed that finds it. Judgement.
MIN_CONTIG_LENGTH = 48
# Bases beside a mismatch that are not worth an aligner's time. Judgement.
BASES_BESIDE_MISMATCH = 2

# Alignment (inexact.py, minimap2.py)

# Bases aligned on each side of a block, so that a mismatch near its end is not clipped. Judgement.
BLOCK_FLANK = 100
# Bases of blocks up to which minimap2 gets only their likely targets. Judgement: with more, words
# of 15 bases match everywhere by chance.
MAX_NARROWING_BASES = 1_000_000
# Secondary alignments of one query (minimap2's -N). Judgement.
MAX_SECONDARY = 32
# Score for each match and for each column, so +1 a match and -2 an edit. Judgement.
MATCH_SCORE = 3
COLUMN_COST = 2
# Indels in a block up to which each starts a new segment. Judgement: PDR visits all pairs of
# segments, so with more, the short indels are left to shift the next block.
MAX_FOLLOWED_INDELS = 2
# Bases of an indel that always starts a new segment. Judgement.
LONG_INDEL = 20

# Segments (segments.py)

# Bases of overlap, and of shift, up to which two segments are the sides of one indel. Judgement.
MAX_INDEL_OVERLAP = 50

# Overlaps between the ends of contigs (overlaps.py)

# Bases of the shortest exact overlap. Judgement.
MIN_EXACT_OVERLAP = 30
# Matches over columns, in an aligned overlap. Judgement.
MIN_OVERLAP_IDENTITY = 0.9
# Bases of a seed, of which two ends must share one to be aligned at all. Judgement.
SEED_LENGTH = 20
# Seeds lie this many times closer to each other than to the contig's end. Judgement.
SEED_DENSITY = 16
# Bases by which a shared seed may lie further from the end than an overlap allows. Judgement.
SEED_SLACK = 200
