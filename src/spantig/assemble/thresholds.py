"""The thresholds of the assemblers and the verdict, beside the margin in `stats/likelihood.py`.

Where a comment names no source, the value was set by judgement and checked on the simulated samples
of `validation/`. It is no optimum.
"""


# --- Whether reads are exact ---

# Bases of each stretch that is looked for in the other reads.
PROBE_LENGTH = 24
# Stretches that are looked for.
MAX_PROBES = 20_000
# Bases of the reads in which they are looked for, or a quarter of all if that is more.
MIN_SEARCHED_BASES = 1 << 25
# Of the probes, that other reads must hold for the test to tell anything.
MIN_SEEN_SHARE = 0.3
# Probes that no other read holds, amid ones that do, for the reads to have errors.
MIN_LONE_PROBES = 20
# The same, as a share of the probes.
MIN_LONE_SHARE = 0.01
# Short unitigs that one read alone holds, for the reads to have errors.
MIN_ERROR_UNITIGS = 100
# The same, as a share of the graph's K-mers.
MIN_ERROR_UNITIG_SHARE = 0.25
# Of the overlaps. If more have an edit, an incomplete assembly is tried again as one of noisy
# reads.
MAX_INEXACT_SHARE = 0.02
# Of the reads' bases. Contigs that hold more are just the reads again.
MAX_ASSEMBLED_SHARE = 0.98
# A spectrum has no sampling noise. This stand-in for zero lets one missing read rule a thing out.
SPECTRUM_DISPERSION = 0.02
# Reads, above which they are not tested for being a spectrum. It bounds the time.
MAX_SPECTRUM_READS = 200_000
# Of the genome. If more seems a collapsed repeat, it is a gradient.
MAX_COLLAPSED_SHARE = 1 / 8
# Of the genome. If more is there twice, two forms were joined into one molecule.
MIN_DOUBLED_SHARE = 0.6

# --- Bridging and copy numbers ---

# Of the log-odds against a gap, that rule out an unbridged copy at low depth.
GAP_MARGIN_SHARE = 0.9
# Log-odds from depth that are tried in turn, with bridging making up the rest.
DEPTH_MARGINS = (3.5, 2.3, 1.2, 0.5)
# The odds against a further copy, from both together: those that rule out anything else.
JOINT_ODDS = 1000
# The same for a phased repeat, where a further copy would also have to match another at each site.
PHASED_JOINT_ODDS = 100
# Reads expected across a loop's repeat, and the log-odds for its number of turns, with which that
# number is tried. Depth alone must reach a thousand to one, and weaker odds fail the last check.
MIN_TRIED_BRIDGES, TRIED_LOOP_MARGIN = 0.5, 4
# Copies either side of a node's own estimate, for which its cost is exact.
EXACT_COPIES = 4
# Standard errors of the rate of reads, over which a copy number must hold.
RATE_SIGMAS = 2
# Turns of a tandem array, either side of the circulation's answer, whose likelihood is worked out.
TURNS_TRIED = 8
# Of a component, that must be single-copy for depth to force a join in it.
MIN_SINGLE_COPY_SHARE = 0.1
# The same in a real sample, whose forms must not be joined into one molecule.
MIN_SINGLE_COPY_SHARE_OF_SAMPLE = 0.5
# Reads in each of the blocks whose median gives a node's depth.
READS_IN_BLOCK = 20
# Blocks in a node that is scanned for collapsed repeats.
MIN_SCANNED_BLOCKS = 5
# Tests that the scan counts for each read. In simulation, under 1 genome in 1,000 then has a false
# alarm.
SCAN_TESTS_PER_READ = 0.3
# Times the depth of one copy, above which a whole node is a repeat: halfway to two copies.
REPEAT_DEPTH_RATIO = 1.5

# --- The chance that a verdict is wrong ---

# The sum over all rivals of the chance that each would pass for the answer, up to which the answer
# is `unique`.
MAX_CHANCE_WRONG = 1e-3
# The same for one unit more or less in a tandem array. Arrays do vary so, while a third copy of a
# duplication is rare.
MAX_ARRAY_CHANCE = 1e-5
# The log-odds that separate a plasmid: a million to one, as a wrong split is a wrong `unique`.
PLASMID_MARGIN = 13.8
# Reads in one turn of a loop. One more turn of a longer loop loses 90 in log-odds, give or take 12.
MAX_LOOP_READS = 300
# Further copies of its own repeat inside a loop. Each adds reads, and makes its rivals less likely.
MAX_COPIES_IN_LOOP = 3
# The log-odds against a rival, from which it adds nothing to the smallest chance that is reported.
NEGLIGIBLE_EVIDENCE = 35
# That smallest chance. No model of sequencing holds to better than this.
MIN_CHANCE = 1e-12

# --- Depth against the flanks ---

# Reads in the window at a node's start. Each next window is twice as long.
FIRST_WINDOW_READS = 30
# The log-odds at which a window is no longer level with those before it.
MAX_DRIFT = 2.5
# Reads in a node whose depth others may be compared with.
MIN_MEASURED_READS = 10
# Its length, in units of how far a read's end may have been cut back.
MIN_MEASURED_SHIFTS = 3
# The log-odds that a step needs to stop a join. By the chi-squared law, chance gives it 3 times in
# 1,000.
MIN_STEP_EVIDENCE = 4.5

# --- Forms of one replicon ---

# The cost of leaving a base out of the genome, over that of taking it twice.
OMISSION_COST = 2
# Of the reads that leave a node, up to which a short branch is an error or a form, and no copy.
MAX_RARE_ARM_SHARE = 0.1
# The ratio of depths at which a fork is the end of a repeat.
REPEAT_STEP = 1.4
# The ratio at which two whole copies merge, though one soon runs into a gap.
TWO_COPIES_STEP = 1.7
# Of the usual depth, from which a node is in every cell.
COMMON_DEPTH_SHARE = 0.85
# Of the reads that leave a node, for its loop to be a tandem repeat. Two copies send half back.
MIN_LOOPING_SHARE = 0.25
# Standard errors by which such a node may fall short of double depth.
TANDEM_SIGMAS = 3
# Read lengths, above which a node is no unit of a tandem array.
MAX_TANDEM_UNIT = 4
# Bases past a fork, over which depth is compared. Further off, a gradient would pass for a step.
MAX_HORIZON = 200_000
# The log-odds against closing a circle, where the reads are evenly divided: 2 to 1.
OWN_MOLECULE_COST = 0.7

# --- Ends ---

# How far from a free end its reads may stop if a few overshoot, in widths of a pile-up.
PILE_UP_WIDTHS = 6
# Reads that may go on from the end of a molecule, and be chimeras.
MAX_CHIMERAS = 3
# The same, as a share of the depth on either side.
MAX_CHIMERIC_SHARE = 0.08
# The depth from which more reads are not advised. Chance then leaves a gap in a bacterium less than
# once in 10,000 runs.
MAX_DEPTH_OF_GAPS = 20

# Bases at an end in which its telomere is looked for, and those that must be of telomeric units.
TELOMERE_REACH, MIN_TELOMERE = 150, 30

# Of the reads, that screening may change before their error rate is estimated again.
MAX_SCREENED_SHARE = 0.01

# --- Untangling, arrays and diploids ---

# Bases in all copies of the unbridged repeats, above which they are left to untangling.
MAX_PHASED_BASES = 150_000
# Times its length, up to which the contigs may hold a single-copy unitig, as pieces that overlap.
MAX_ANCHOR_OVERUSE = 1.2
# Of the usual depth, between which a unitig is one copy, and in both haplotypes.
SINGLE_COPY_DEPTHS = 0.65, 1.4
# Of an anchor's mean depth, below which that at its end is not taken to fall.
MIN_END_DEPTH = 0.8
# Overlaps: the shortest unitig by which reads may lead from one anchor to the next.
MIN_STONE_OVERLAPS = 4
# Bases of anchors, above which they are chained and no de Bruijn graph is built. Few
# bacteria are larger, and few eukaryotes smaller.
LARGE_GENOME = 9_000_000
# Reads that join two anchors, and those that may go elsewhere for each of them.
MIN_BRIDGES, MAX_STRAY_BRIDGES = 3, 0.2
# Copies of a tandem array, by depth. Fewer may be two copies of a repeat and what lies between.
MIN_ARRAY_COPIES = 3
# Pieces of each of the two longest anchors, whose depth is that of one copy.
DEPTH_BAITS = 30
# Bases of anchors in which a second haplotype is first looked for.
PLOIDY_BASES = 3_000_000
# Of the reads, that the lesser haplotype has. Phasing always favours the other a little.
MIN_HAPLOTYPE_SHARE = 0.4
# Of the genome's windows of a read's length, that have a heterozygous site in a diploid.
MIN_HETEROZYGOUS_SHARE = 0.25

# --- Corrected reads ---

# Bases beside two sites that a read needs to show them.
SITE_CONTEXT = 20
# Of an unspanned array in the draft, or of a read if that is shorter: a stretch of its unit that is
# so long is taken for it. The reads from either flank reach further into it.
MIN_OPEN_ARRAY_SHARE = 1 / 3

# --- Contigs that are no replicon ---

# Of a contig that another must hold, for it to be a form of that replicon.
MIN_CONTAINED_SHARE = 0.95
# The longest contigs, in which the others are looked for. It bounds the time.
MAX_HOSTS = 20
# Bases, above which a contig is looked for only in those that have most of so many pieces of it.
MAX_UNSIFTED_CONTIG, SIFTING_BAITS = 50_000, 10
# Reads that map nowhere, for them to be assembled.
MIN_UNMAPPED_READS = 3
# Of a contig of theirs. If the assembly holds more, it is only the worst reads of another.
MAX_KNOWN_SHARE = 0.6
# Bases. A shorter linear contig of theirs may be just the last bases of another.
MIN_LINEAR_LENGTH = 1000
# Reads that show a stretch once between its flanks, for it to be no tandem array.
MIN_SINGLE_UNIT_READS = 2
# Reads that span a stretch of double depth, and so prove its joins.
MIN_SPANNING_READS = 3
# Of the genome's depth, for a closed contig. Plasmids go down to a tenth.
MAX_CLOSED_CONTAMINANT = 0.08
# The same with a free end. A plasmid with gaps cannot be told from a contaminant.
MAX_OPEN_CONTAMINANT = 1 / 6
# The same for many pieces, which are the places where a contaminant happens to be deepest.
MAX_SCATTERED_CONTAMINANT = 1 / 3
# Pieces that count as many.
MIN_SCATTERED_PIECES = 5
# Of a lone piece's read bases, that must map nowhere for it to be of a larger, thin genome.
MIN_UNASSEMBLED_SHARE = 0.25
# The depth below which a few duplex reads can pass for the end of a molecule.
MIN_DEPTH_OF_ENDS = 10
# The depth from which a closed contig with most of the bases is kept, however deep the rest.
MIN_CHROMOSOME_DEPTH = 15
# Bases. A rest that is longer than this is a genome, and no set of plasmids.
MAX_PLASMID = 500_000
# Of the assembly's length, that such a rest must have too. Organelles and repeats have less.
MIN_GENOME_SHARE = 0.15
# Bases. A ligation library can lose nearly all of a smaller circle, so none is discarded.
MAX_SMALL_PLASMID = 20_000

# --- The last polishing, and plasmids that only pairs show ---

# Bases from the start of a circle within which a change may alter its start gene.
START_GENE_REACH = 3000
# Edits from which a short read is of something that the contigs lack.
MIN_FOREIGN_EDITS = 4
# Bases that such a plasmid may share with a contig, as an insertion sequence.
MAX_SHARED_STRETCH = 3000
# K, as a share of the reads' length and at most.
PAIRS_K_OF_READ, MAX_PAIRS_K = 0.5, 99
# Of the depth beside it, below which a short unitig is an error.
MAX_ERROR_DEPTH = 0.2
# Bases of the smallest. The smallest known plasmids have about 750.
MIN_LOST_PLASMID = 600
# Its depth over the genome's. Reads of other samples of the run are far thinner.
MIN_LOST_COPIES = 0.3
# Of its bases, that must be in no contig.
MIN_NOVEL_SHARE = 0.2
# The ratio of depths from which a branch is of another molecule.
MIN_PLASMID_STEP = 1.4
