"""The C++ core. Its headers in src/core say what each part does; a table has a row per struct."""

from collections.abc import Sequence
from enum import Enum
from typing import overload

import numpy as np
from numpy.typing import NDArray

from spantig.base.arrays import Bases, Bytes, Flags, Floats, Ints

UNLIMITED: int
PANE: int
BAIT_WORD: int
TRACK_STRIDE: int

class ParseError(ValueError): ...

class Keep(Enum):
    BASES = 0
    HEADERS = 1
    RECORDS = 2

class BamReads:
    def feed(self, chunk: bytes, /) -> bytes: ...
    def finish(self) -> None: ...
    @property
    def unaligned(self) -> int: ...
    @property
    def aligned_or_paired(self) -> int: ...

class ReadSet:
    def offsets(self) -> Ints: ...
    @property
    def has_qualities(self) -> bool: ...
    def bases(self, read: int, start: int, end: int, /) -> bytes: ...
    def qualities(self, read: int, start: int, end: int, /) -> bytes: ...

class PlainReads(ReadSet):
    def __init__(self, bases: Bases, offsets: Ints, qualities: Bytes, /) -> None: ...

class SplicedReads(ReadSet):
    def __init__(self, source: ReadSet, splices: Ints, /) -> None:
        """`splices` is a table of Splice."""

class ReadStore(ReadSet):
    def __init__(self, bases_file: int, qualities_file: int, /) -> None: ...
    @property
    def checksum(self) -> int: ...

class SequenceParser:
    def __init__(self, keep: Keep, /) -> None: ...
    def move_to(self, store: ReadStore, /) -> None: ...
    @property
    def empty_records(self) -> int: ...
    def feed(self, chunk: bytes, /) -> None: ...
    @property
    def tagged_parents(self) -> int: ...
    def named_parents(self) -> Ints:
        """The reads after which a duplex read is named."""
    def repeated_reads(self) -> Ints:
        """Those with the UUID and the bases of an earlier one."""
    def end_file(self) -> None: ...
    def take(self) -> tuple[Bases, Ints, list[bytes], Ints, int]:
        """Bases, offsets, headers, their line numbers, and the number of empty records."""
    def take_qualities(self) -> Bytes | None: ...
    def take_ambiguous(self) -> Ints: ...
    def take_case_changes(self) -> Ints: ...
    def take_records(self) -> list[tuple[bytes, bytes, bytes]]:
        """The header, bases and qualities of each record that has ended since the last call."""
    @property
    def line(self) -> int: ...
    @property
    def bases(self) -> int: ...
    @property
    def saw_qualities(self) -> bool: ...
    @property
    def ambiguity_codes(self) -> int: ...

def least_rotation(circle: Bases, /) -> int: ...
def count_windows(text: Bases, starts: Ints, size: int, threads: int, /) -> Ints:
    """How often each window of the text occurs in it, on either strand, up to a few dozen."""

def copy_reads(
    bases: Bases,
    offsets: Ints,
    origins: Ints,
    substitution: float,
    insertion: float,
    deletion: float,
    threads: int,
    /,
) -> tuple[Bases, Ints]:
    """The reads' bases, and a table of ReadTally, from a table of ReadOrigin."""

def call_pieces(
    bases: Bases,
    offsets: Ints,
    pieces: Ints,
    factors: Floats,
    errors: object,
    miscalls: Sequence[tuple[bytes, bytes, float]],
    seed: int,
    threads: int,
    /,
) -> tuple[Bases, Bytes, Ints]:
    """Bases, qualities and a table of CallTally. `errors` has the attributes of CallErrors."""

def call_mates(
    bases: Bases,
    offsets: Ints,
    profile: Bases,
    first_number: int,
    seed: int,
    interleaved: bool,
    threads: int,
    /,
) -> tuple[list[bytes], int]:
    """The FASTQ text of each file, and the number of substitutions."""

class RepeatScan:
    """Its tables are of PairRow. A list comes with the length from which it is complete."""

    def __init__(
        self,
        bases: Bases,
        offsets: Ints,
        circular: Flags,
        both_strands: bool,
        max_direct: int,
        max_of_any_kind: int,
        suffixes_kept: int,
        threads: int,
        /,
    ) -> None: ...
    def pairs_of_length(self) -> Floats: ...
    def triples_of_length(self) -> Floats: ...
    def direct(self) -> tuple[Ints, int]: ...
    def any(self) -> tuple[Ints, int]: ...
    def interleaved(self) -> Ints: ...
    def triple(self) -> Ints: ...
    def inverted(self) -> Ints: ...
    def shared(self) -> Ints: ...

class ThreadedReads:
    def __init__(self, reads: ReadSet, k: int, both_strands: bool, threads: int, /) -> None: ...
    def read_starts(self) -> Ints:
        """For each read: the unitig and the offset of its first K-mer, and its length."""
    def best_overlaps(self) -> Ints:
        """The longest overlap, in K-mers, at each end of each read that lies in no other."""
    def unitig_depths(self) -> Floats: ...
    def unitig_lengths(self) -> Ints: ...

class GreedyTours:
    def __init__(self, reads: ThreadedReads, /) -> None: ...

class Crossing:
    in_limits: list[int]
    out_limits: list[int]
    bridged: list[int]
    in_edges: list[int]
    out_edges: list[int]
    u_turns: list[int]
    may_end: bool

class SequenceGraph:
    def __init__(self, reads: ThreadedReads, /) -> None: ...
    def take_new_x_nodes(self) -> Ints:
        """A table of XNodeRow."""
    def crossing(self, node: int, /) -> Crossing: ...
    def paths_taken(self, node: int, tours: GreedyTours, /) -> list[int]: ...
    def split(self, node: int, chosen: list[int], certain: list[int], /) -> bool: ...
    def split_by_reads(self, nodes: Ints, /) -> None: ...
    def unroll(self, edge: int, times: int, /) -> None: ...
    def end_in_target(self, edge: int, reach: int, /) -> None: ...
    def start_in_source(self, edge: int, reach: int, /) -> None: ...
    def remove(self, edges: Ints, nodes: Ints, /) -> None: ...
    def edge_reads(self) -> Ints: ...
    def condense(self) -> None: ...
    def free_ends(self) -> int: ...
    def describe(self) -> tuple[Ints, Ints]:
        """Tables of NodeRow and EdgeRow."""
    def set_limits(self, limits: Ints, may_end: Flags, /) -> None: ...
    def place_reads(self, threads: int, /) -> Ints:
        """A table of Placement."""
    def spell(self, node: int, /) -> bytes: ...

def solve_circulation(arcs: Ints, costs: Floats, probed: int, margin: float, /) -> Ints:
    """A table of ArcFlow, from a table of Arc."""

def find_exact_matches(
    reference: Bases,
    records: Ints,
    circular: Flags,
    assembly: Bases,
    contigs: Ints,
    windows: Ints,
    size: int,
    threads: int,
    /,
) -> Ints:
    """A table of Segment, from a table of Window."""

def find_close_matches(
    reference: Bases, records: Ints, assembly: Bases, contigs: Ints, blocks: Ints, threads: int, /
) -> Ints:
    """A table of AlignedPart, from a table of FlankedBlock."""

def find_likely_targets(queries: bytes, assembly: Bases, contigs: Ints, threads: int, /) -> Ints:
    """A table of Section."""

def sum_pdr(
    segments: Ints, record_circles: Ints, contig_circles: Ints, threads: int, /
) -> tuple[int, float, float, float, float]:
    """The fields of PdrSums, from a table of Segment."""

def share_misjoin_losses(
    chains: Ints, record_circles: Ints, contig_circles: Ints, threads: int, /
) -> Floats:
    """For each row of a table of Segment, the loss that falls to its joint with the next."""

Three = tuple[float, float, float]
Four = tuple[float, float, float, float]

def is_low_complexity(bases: Bases, /) -> bool: ...
def screen_reads(reads: ReadSet, adapters: Bases, adapter_offsets: Ints, threads: int, /) -> Ints:
    """A table of ReadPiece."""

def recruit_reads(
    reads: ReadSet, baits: Bases, offsets: Ints, share: float, threads: int, /
) -> Ints:
    """A table of Recruit."""

class ReadWords:
    def __init__(self, reads: ReadSet, threads: int, /) -> None: ...
    def recruit(self, baits: Bases, offsets: Ints, share: float, threads: int, /) -> Ints:
        """A table of Recruit."""

class LocalDepth:
    def __init__(self, reads: ReadSet, k: int, skipped: float, threads: int, /) -> None: ...
    def windows(self) -> Ints:
        """A table of DepthWindow."""
    def take(self, reads: ReadSet, order: Ints, wants: Floats, /) -> Ints: ...

def map_reads(
    contigs: Bases,
    contig_offsets: Ints,
    circular: Flags,
    reads: ReadSet,
    sizes: tuple[int, int, int, int],
    tolerance: Three,
    limits: tuple[int, int],
    threads: int,
    /,
) -> tuple[Ints, Ints]:
    """Tables of ReadAlignment and Indel."""

def find_copies(
    bases: Bases,
    offsets: Ints,
    circular: Flags,
    k: int,
    spacing: int,
    min_length: int,
    tolerance: Three,
    /,
) -> Ints:
    """A table of CopyPair."""

def find_recurrences(bases: Bases, word: int, furthest: int, /) -> Ints:
    """A table of Recurrence."""

def find_differences(text: Bases, read: Bases, /) -> Ints:
    """A table of Difference."""

class Tiling:
    def __init__(self, tile: int, k: int, spacing: int, overlap: int, /) -> None: ...
    def add_apart(self, bases: Bases, offsets: Ints, circular: Flags, /) -> None: ...
    def grow(self, reads: ReadSet, order: Ints, tolerance: Three, threads: int, /) -> None: ...
    def thread(self, reads: ReadSet, tolerance: Three, threads: int, /) -> None: ...
    def rethread(self, reads: ReadSet, tolerance: Three, threads: int, /) -> None: ...
    def grow_free_ends(self, reads: ReadSet, tolerance: Three, threads: int, /) -> int: ...
    def drop_unsupported(self, least: int, /) -> None: ...
    def describe(self) -> tuple[Ints, Ints]:
        """Tables of UnitigRow and LinkRow."""
    def remove(self, unitigs: Ints, links: Ints, /) -> None: ...
    def link(self, links: Ints, /) -> None: ...
    def describe_walks(self) -> Ints:
        """A table of WalkRow."""

class Draft:
    def __init__(self, tiling: Tiling, reads: ReadSet, /) -> None: ...
    def polish(
        self, reads: ReadSet, rates: Four | None, kept: Ints, max_depth: int, threads: int, /
    ) -> Ints:
        """One row of PolishTally. `kept` is a table of KeptEnds, or empty."""
    def reroute(self, route: int, way: Ints, /) -> None: ...
    def overwrite(self, unitig: int, start: int, bases: Bases, /) -> None: ...
    def describe_stretches(self) -> Ints:
        """A table of StretchRow."""
    def silence(self, reads: Flags, /) -> None: ...
    def shorten(self, route: int, first: int, last: int, /) -> None: ...
    def call_sites(
        self, reads: ReadSet, searched: Flags, rates: Four, rule: Four, threads: int, /
    ) -> tuple[Ints, list[tuple[int, int, int, bytes]]]:
        """A table of CallRow; and each site's unitig, start, end and best other allele."""
    def sequences(self) -> list[bytes]: ...
    def describe(self) -> Ints:
        """A table of VisitRow."""

class PhasedReads:
    @overload
    def __init__(self, draft: Draft, /) -> None: ...
    @overload
    def __init__(
        self,
        draft: Draft,
        reads: ReadSet,
        searched: Flags,
        rates: Four,
        site_rule: Four,
        threads: int,
        /,
    ) -> None: ...
    def sites(self) -> Ints:
        """The unitig and the position of each."""
    def correct_alleles(self, rule: Four, threads: int, /) -> None: ...
    def cut_doubtful_paths(self, rule: Four, unitigs: int, /) -> Floats: ...
    def spell(self, shortest: int, fewest_tokens: int, /) -> tuple[Bases, Ints, Ints]:
        """The fields of SpeltReads."""

class OrientedGraph:
    def __init__(self, bases: Bases, offsets: Ints, links: Ints, /) -> None:
        """`links` is a table of ContigLink."""

class Fragments:
    def __init__(
        self, outward: bool, read_length: int, rate: float, shortest: int, density: list[float], /
    ) -> None: ...

class PlacedPairs:
    def __init__(
        self, graph: OrientedGraph, index: PairIndex, libraries: list[Fragments], threads: int, /
    ) -> None: ...
    def mapped_reads(self) -> list[int]: ...
    def segment_reads(self) -> Floats: ...
    def weigh(
        self, walk: Sequence[int], ends_after: int, starts_before: int, /
    ) -> tuple[Ints, Ints, Floats, Floats]:
        """The fields of PairWeights."""
    def pathlets(
        self,
        depths: Floats,
        margin: float,
        most_copies: Ints,
        anchors: Flags,
        single_copy: Flags,
        ports: Sequence[int],
        tips: Sequence[int],
        reach: int,
        known: Sequence[Sequence[int]],
        known_reach: int,
        max_steps: int,
        /,
    ) -> list[list[int]] | None: ...

def read_likelihood(
    contigs: OrientedGraph, index: PairIndex, libraries: list[Fragments], threads: int, /
) -> float: ...
def read_unitigs(index: PairIndex, k: int, threads: int, /) -> tuple[Bases, Ints, Floats, Ints]:
    """The fields of ReadUnitigs."""

class AlleleCounter:
    def __init__(
        self,
        draft: Bases,
        contigs: Ints,
        min_base_quality: int,
        min_mapping_quality: int,
        max_read_difference: float,
        share_kept: float,
        /,
    ) -> None: ...
    def feed(self, chunk: bytes, /) -> None: ...
    def finish(self) -> None: ...
    def take_windows(self) -> list[tuple[int, Bytes, NDArray[np.uint16], Ints, Ints]]:
        """The fields of each TallyWindow that has closed since the last call."""
    def take_split_mates(self) -> Ints:
        """A row for each SplitMate since the last call."""
    def inserts(self) -> Ints: ...
    def totals(self) -> Ints: ...
    def fits(self) -> Ints: ...

def find_sites(places: Ints, wanted: Ints, /) -> Ints:
    """A table of FoundSite."""

def shortest_paths(steps: Ints, seeds: Ints, max_distance: int, max_points: int, /) -> Ints:
    """From tables of Step and Reached, a table of Reached."""

def phase_markers(
    reads: Bytes,
    crowding: Bytes,
    places: Ints,
    block_starts: Ints,
    likelihoods: NDArray[np.float32],
    shares: NDArray[np.float32],
    rate: float,
    threads: int,
    /,
) -> Bytes: ...
def trace_inheritance(
    reads: Bytes,
    crowding: Bytes,
    places: Ints,
    block_starts: Ints,
    likelihoods: NDArray[np.float32],
    shares: NDArray[np.float32],
    rate: float,
    threads: int,
    /,
) -> tuple[Bytes, Floats, Floats, Ints]:
    """The fields of Inheritance."""

def log_permutation_p(table: Ints, /) -> float: ...

class PairStore:
    def __init__(self, file: int = ..., /) -> None:
        """With the descriptor of an empty scratch file, the reads are kept there."""
    def size(self) -> int: ...
    def add(self, bases: bytes, qualities: bytes, sizes: Ints, library: int, /) -> None: ...

class PairIndex:
    def __init__(self, reads: PairStore, k: int, threads: int, /) -> None:
        """It takes the reads, and leaves the store empty."""
    def correct_kmers(self, solid: int, threads: int, /) -> None: ...
    def read(self, number: int, /) -> bytes: ...
    def reads_and_bases(self, begin: int, end: int, /) -> tuple[int, int]:
        """Of the reads in this range that correction left."""
    def spectrum(self) -> Ints: ...
    def kmers(self, text: bytes, /) -> Ints: ...
    def depths(self, text: bytes, /) -> Ints: ...
    def place(self, text: bytes, /) -> Ints:
        """A table of ReadPlace."""
    def solid_runs(self, total: int, /) -> list[bytes]: ...

class InsertModel:
    def __init__(
        self, outward: bool, read_length: int, rate: float, shortest: int, density: Floats, /
    ) -> None: ...

class PairModel:
    def __init__(
        self, index: PairIndex, libraries: list[InsertModel], unit_depth: float, overlap: int, /
    ) -> None: ...

class MateCounts:
    found: list[float]
    expected: list[float]

class Fork:
    offset: int
    rival: int
    lead: float

class CandidateExtension:
    bases: bytes
    cost: float
    margin: float
    close_forks: list[Fork]
    unitigs: int
    dead_end: bool
    mates: MateCounts
    supported_to: list[int]

class GrowingEnd:
    def __init__(self, model: PairModel, sequence: bytes, /) -> None: ...
    def extensions(self, length: int, most: int, max_lag: float, /) -> list[CandidateExtension]: ...
    def grown(self, by: CandidateExtension, /) -> GrowingEnd: ...
    def cost_within(self, candidate: CandidateExtension, bases: int, /) -> float: ...
    def placed_and_waiting(self) -> tuple[int, int]: ...
    def mates_beyond(self) -> MateCounts: ...

def emptiest_stretch(marks: Floats, total: float, /) -> float: ...

# Polishing

# Bins of quality, the longest homopolymer with its own rates, the longest short one, the most
# bases that one gains or loses, the reach of a motif, and the longest homopolymer with a context.
POLISH_SIZES: tuple[int, int, int, int, int, int]

class BothStrands:
    def __init__(self, bases: Bases, offsets: Ints, circular: Flags, reach: Ints, /) -> None: ...
    def count_homopolymers(self) -> Ints: ...
    def sample_surroundings(self, count: int, /) -> Ints: ...
    def map_pairs(self, reads: ReadSet, margin: int, threads: int, /) -> tuple[Ints, Ints]:
        """Rows of Placed, and each read's edits at its best place, or -1."""

class ReadPile:
    def __init__(
        self,
        text: BothStrands,
        reads: ReadSet,
        alignments: Ints,
        is_wanted: Flags,
        is_short: bool,
        threads: int,
        /,
    ) -> None: ...
    @property
    def bases(self) -> int: ...
    @property
    def error_rate(self) -> float: ...
    def recurrent_errors(self) -> Ints:
        """A row for each: the bases about it, and its kind."""
    def tally_calls(self, motifs: Bytes, bases: int, threads: int, /) -> list[Ints]:
        """The arrays of CallTallies, flat."""
    def sample_homopolymers(self, counts: Ints, sites: int, depth: int, /) -> Ints: ...

class CallModel:
    def __init__(
        self,
        motifs: Bytes,
        miscalls: Ints,
        calls: Floats,
        insertions: Floats,
        slip_factors: Floats,
        lengths: Floats,
        gaps: Floats,
        insertion_extension: float,
        deletion_extension: float,
        slip_correlations: Floats,
        /,
    ) -> None: ...
    def log_likelihood(self, text: bytes, read: bytes, qualities: Bytes, /) -> float: ...

def newton_step(features: Floats, spreads: Floats, curve: Floats, slope: Floats, /) -> Floats: ...
def weigh_alleles(
    piles: list[ReadPile], models: list[CallModel], threads: int, /
) -> tuple[Ints, bytes, Floats, Ints]:
    """Rows of AlleleRow, their bases, their Support (flat), and rows of ThinStretch."""

def align_read(text: bytes, read: bytes, /) -> tuple[int, int, int, int, Ints]:
    """The fields of Aligned."""
