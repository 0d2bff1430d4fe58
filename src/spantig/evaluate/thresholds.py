"""The thresholds of the metrics. PDR itself has none; those of its alignment are in `align`.

"Judgement" marks a value that was chosen here, and rests on no paper or derivation.
"""

# Where PDR is lost (losses.py)

# Rows of losses.tsv for one assembly. Judgement.
MAX_LISTED_LOSSES = 100
# Bases of shift above which an indel is a relocation, here and in gage.py. QUAST's bound.
MAX_INDEL_SHIFT = 1000
# Bases of a K-mer that shows a repeat beside a loss, if the reference has it twice. Judgement.
REPEAT_KMER = 40
# Bases between the K-mers that are tried. Judgement.
REPEAT_KMER_STEP = 10

# Gaps (gaps.py)

# Bases of the shortest run of N that is a gap. QUAST's bound.
MIN_GAP = 10
# Bases by which any gap's length may be wrong, and not be a relocation. QUAST's bound.
MAX_GAP_ERROR = 10_000

# Contigs across a record's ends (origins.py)

# Of a record, that a contig must go back by for it to be mentioned. Judgement.
MIN_CROSSING_SHARE = 0.9
# Of a small record, in place of MAX_INDEL_SHIFT, that a circle may gain or lose there. Judgement.
MAX_ORIGIN_SHARE = 0.05

# GAGE's counts (gage.py)

# Bases; shorter contigs are chaff. Taken for GAGE's value, but not checked against its script.
MIN_GAGE_CONTIG = 200
# Bases from which an indel is long. Likewise.
LONG_INDEL = 5

# Contigs against chromosome ends (ends.py)

# Matches over columns, in minimap2's hits. As `delta-filter -i 95` in workflow/shell/nucmer.sh.
MIN_HIT_IDENTITY = 0.95
# Edits counted in one contig. Judgement: more would take minutes.
MAX_EDITS = 50_000

# Reads given in place of an assembly (plausibility.py)

# Times the reference's length, or copies of most K-mers, that no assembly exceeds. Judgement.
MAX_ASSEMBLY_DEPTH = 4
# Records; a file of fewer is not taken for reads by its depth. Judgement.
MIN_READ_COUNT = 20
# Bases of the K-mers whose copies are counted. Judgement.
DEPTH_KMER = 24
# K-mers that are sampled. Judgement.
DEPTH_SAMPLES = 500
