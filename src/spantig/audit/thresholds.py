"""The thresholds of an audit, beyond those of the closing check.

Each was set by judgement, and checked on the planted faults of `validation/`. None is an optimum.
"""

# --- Reads ---

# Bases, of the reads' N50. Shorter reads show no junction.
MIN_READ_N50 = 500
# Of the deepest contig. With less, the reads are of another sample.
MIN_DEPTH = 0.5

# --- Repeats ---

# Bases of a copy. Any long read spans a shorter one.
MIN_COPY = 500
# Bases of a copy, for contigs that overlap themselves or each other.
MIN_SHARED = 200
# The length of the seeds that find copies, and the bases between them on average.
COPY_SEED, COPY_SEED_SPACING = 25, 16
# Edits for each base by which two copies may differ, and edits more in any one stretch.
MAX_COPY_DIVERGENCE, MAX_COPY_DROP = 0.05, 12
# Bases between two copies that are units of one tandem array.
MAX_UNIT_GAP = 200
# Bases that a read must have on each side of a copy to bridge it. Its ends are blurred by less.
BRIDGING_FLANK = 50

# --- Phasing ---

# Bases on each side of a site, by which a read's allele is told.
ALLELE_FLANK = 12
# Bases of the shortest indel that is a site. Reads miscount homopolymers by less.
MIN_SITE_INDEL = 3
# Sites that are used for each mean read length, at most.
SITES_IN_READ = 12
# Of the reads at a site, that have its rarer allele. With fewer, it is an error of the consensus.
MIN_ALLELE_SHARE = 0.12
# Reads by which one linkage of two sites must lead. Two seldom have the same error.
MIN_LINKING_LEAD = 2

# --- Breakpoints ---

# Bases. A smaller difference of length counts among the wrong bases.
MIN_INDEL = 15
# Bases that must be there twice, for an indel to be of a tandem repeat.
MIN_UNIT = 20
# Bases of an indel that a read's errors alone may give.
MAX_ERROR_INDEL = 200
# Bases of a read that may fit nowhere, between two parts that do.
MAX_BURST = 1500
# Of the reads at a place, that must have such an indel before it is weighed. Twice the error
# rate is added.
MIN_INDEL_SHARE = 0.15
# Of an indel's size, by which that of another read may differ.
INDEL_TOLERANCE = 0.3
# Reads that agree with the contig, for each that contradicts it, at a fault.
MAX_DISSENT = 0.04
# The same at a doubt: the contig has a form that few cells have.
MAX_MINOR_DISSENT = 0.25
# Reads that must contradict it before even one may agree: the chimera that an assembler followed.
MIN_READS_FOR_DISSENT = 8
# Of the reads at a place, that leave it at the end of a collapsed repeat.
MIN_FORK_SHARE = 0.25

# --- Joining again ---

# Bases that are cut out on each side of a breakpoint, to be sure of holding it.
SITE_MARGIN = 150
# Bases between two breakpoints that are joined again separately.
MIN_SEGMENT = 400
# Of a contig's depth, in reads that fit nowhere else, for a stretch to be part of the genome.
MIN_OWN_DEPTH = 0.15
# Of the reads that are long enough to tell, that must take one path.
MIN_JOIN_SHARE = 0.7
# Bases by which a place on a contig is found in a read.
PROBE = 60
# Bases of an inversion or a fused plasmid that is one finding, and not one for each of its ends.
MAX_SINGLE_FINDING = 50_000

# --- Circles and spare contigs ---

# Bases at each end of a contig within which reads may leave for the other end.
MAX_SEAM = 2000
# Of a stretch, that its copy must cover.
MIN_COPIED_SHARE = 0.85
# Bases of the shortest circle that a contig may hold twice. Shorter units are satellites.
MIN_REPLICON = 700
# Of the depth beside it, below which a stretch has the reads of half as many copies.
HALVED_DEPTH = 0.72
# Of the genome's depth, in reads that run from a contig into the ends of others.
MIN_ATTACHED_SHARE = 0.3
# Of a contig's reads, or of its depth, that it may have by errors alone.
MAX_STRAY_SHARE = 0.05
# Reads that a contig would have at the genome's depth, for the lack of any to be a fault.
MIN_EXPECTED_READS = 10
# Bases. A library can lose every read of a smaller circle.
MAX_LOST_PLASMID = 10_000

# --- Depth ---

# Times the depth of its flanks, or as many times less, for depth alone to make a fault.
MIN_SURE_STEP = 1.6
# Mean read lengths, of each flank.
FLANK_READS = 5
# Bases of a unit. A longer one that is also found as a circle is more likely a prophage.
MAX_SURE_UNIT = 20_000

# --- Missing sequence ---

# Bases that a read keeps of what does map, at least.
MISSING_FLANK = 1000
# Of a piece. A thinner one is what two bad reads have in common.
MIN_ASSEMBLED_DEPTH = 1.8
# Bases of a linear piece. Reads span a shorter one.
MIN_MISSING = 500
# Of the genome's depth, for a piece with free ends to be surely part of it.
MIN_MISSING_DEPTH = 0.35
# Of the genome's depth. A deeper piece is no other form of a replicon.
MAX_FORM_DEPTH = 1.25
# Bases between the places that a piece's two flanks map to, if it is an inserted element.
MAX_TARGET_SITE = 1000

# --- Bases ---

# Bases between two wrong ones that are one finding.
MAX_BASES_GAP = 1000
# Reads that have the other bases, for a fault.
MIN_SURE_READS = 5
# Of the changes, that are substitutions which some reads lack. With more, those are of a strain.
MAX_DISSENTING_SITES = 0.3
# Of the reads at a homopolymer, that have the other length, for a fault.
MIN_SURE_SHARE = 0.85
# Bases of a homopolymer whose length may be a fault, and not only a doubt.
MAX_SURE_HOMOPOLYMER = 6
# Errors a base, of reads that may make a fault of single bases.
MAX_SURE_ERROR_RATE = 0.1
# Rounds of polishing for the stretches that `--fix` takes from one read.
BRIDGE_ROUNDS = 3
# Bases by which such a stretch is matched to the one that it replaces, for its soft-masking.
MASK_KMER = 16

# --- The ceiling ---

# The log-odds against each other number of units, at which an array counts as settled. It is less
# than a verdict needs, since `assemble` also uses where in a unit each read starts.
MIN_CEILING_ODDS = 5
# Seeds on the shortest repeat that is looked for. Chance misses it once in e to this power.
SEEDS_IN_REPEAT = 12

# --- Pictures ---

# Reads in one.
MAX_PICTURED_READS = 40
# Findings with one, the faults first.
MAX_PICTURES = 500
