"""Which entry into a repeat leads to which exit, at 20% indels (Lam et al. 2014, Table 4)."""

from collections.abc import Sequence
from pathlib import Path

import edlib
import numpy as np

from spantig.assemble.engine import Problem
from spantig.assemble.noisy import polished, solve_corrected
from spantig.assemble.noisy_assembly import NoisyAssembly
from spantig.assemble.repeat_graph import RepeatGraph
from spantig.assemble.survey import Molecules
from spantig.base.dna import reverse_complement
from spantig.consensus.drafting import draft_from
from spantig.formats.records import Genome, Reads, Sequences
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table
from spantig.simulate.reads import ReadModel, draw_read_set
from spantig.stages.repeats import find_repeats
from spantig.stats.lengths import ReadLengths
from spantig.tiles.settings import Settings

_INDELS = 0.1  # of each kind
_USUAL_FLANK, _PROBE = 2400, 200
_REPEAT = "length", "exact_length", "differences", "start", "other_start"


def phasing(
    folder: Path,
    genome: str,
    length: int,
    exact: int,
    libraries: Sequence[Sequence[int]],
    seeds: Sequence[int],
) -> dict[str, object]:
    """On the genome's repeat that is most like one of `length` bases, with `exact` in a row."""
    longest = max(read_length for read_length, _ in libraries)
    if not (found := similar_repeat(folder, genome, length, exact, longest)):
        return {"failure": "The genome has no repeat that these reads could phase."}
    repeat, copies, flank = found
    outcomes = [phase_copies(copies, flank, reads_of(copies, libraries, seed)) for seed in seeds]
    return repeat | {"outcomes": outcomes}


def similar_repeat(
    folder: Path, genome: str, length: int, exact: int, read_length: int
) -> tuple[dict[str, int], list[bytes], int] | None:
    """Its row of flanked.tsv, its copies in their flanks, and the length of those."""
    find_repeats(genome, folder / "repeats", strands="forward", topology="circular", threads=1)
    circle = read_genome(genome)[0]
    rows = sorted(
        (
            {key: int(row[key]) for key in _REPEAT}
            for row in read_table(folder / "repeats/flanked.tsv")
        ),
        key=lambda row: abs(row["length"] - length) + abs(row["exact_length"] - exact),
    )
    for repeat in rows:
        copies, flank = _in_flanks(circle, repeat, max(_USUAL_FLANK, read_length))
        can_link = repeat["differences"] and repeat["exact_length"] < read_length
        if can_link and _can_judge(copies, flank):
            return repeat, copies, flank
    return None


def phase_copies(copies: Sequence[bytes], flank: int, reads: Reads) -> str:
    """As in the paper, the repeat and its flanks are given, but not where its copies differ."""
    settings, repeat = Settings.for_reads(reads, 2 * _INDELS), copies[0][flank:-flank]
    tiling = settings.new_tiling()
    given = Sequences.of([copy[:flank] + repeat + copy[-flank:] for copy in copies])
    tiling.grow(given.core, np.arange(2), settings.for_corrected, 1)
    problem = Problem(reads, Molecules(linear=True, count=2), both_strands=True, threads=1)
    draft = draft_from(tiling, reads, settings, 1)
    assembly, phasing = solve_corrected(problem, draft, "multibridging", phased=True)
    # Flanks that are alike share tiles too, and only polishing gives each its own bases.
    found = NoisyAssembly(assembly, RepeatGraph.of(draft, phasing), draft.rates)
    assembly = polished(found, assembly, problem).assembly
    joins = {
        (entry, exit)
        for contig in assembly.contigs
        for entry in range(2)
        for exit in range(2)
        if _holds(contig.sequence, copies[entry][flank - _PROBE : flank])
        and _holds(contig.sequence, copies[exit][-flank:][:_PROBE])
    }
    right = {(0, 0), (1, 1)}
    # The flanks may hold further repeats, at which a join can be false too.
    is_mosaic = not all(_is_part(contig.sequence, copies) for contig in assembly.contigs)
    return "wrong" if joins - right or is_mosaic else "success" if joins == right else "undecided"


def _in_flanks(circle: bytes, repeat: dict[str, int], flank: int) -> tuple[list[bytes], int]:
    """Flanks that overlapped in the genome would make another repeat, and are shortened."""
    size, starts = repeat["length"], (repeat["start"], repeat["other_start"])
    apart = abs(starts[0] - starts[1])
    flank = min(flank, (min(apart, len(circle) - apart) - size) // 2)
    padded = circle[-flank:] + circle + circle[: size + flank]
    return [padded[start : start + size + 2 * flank] for start in starts], flank


def _can_judge(copies: list[bytes], flank: int) -> bool:
    """A flanked repeat ends at an indel, beyond which its copies may still be alike."""
    if flank < 2 * _PROBE:
        return False
    flanks = ((copy[flank - _PROBE : flank], copy[-flank:][:_PROBE]) for copy in copies)
    others = zip(flanks, reversed(copies), strict=True)
    return not any(_holds(other, probe) for probes, other in others for probe in probes)


def _holds(contig: bytes, probe: bytes) -> bool:
    strands = probe, reverse_complement(probe)
    return any(
        edlib.align(strand, contig, "HW", k=_PROBE // 10)["editDistance"] >= 0 for strand in strands
    )


def _is_part(contig: bytes, copies: Sequence[bytes]) -> bool:
    return any(
        edlib.align(strand, copy, "HW", k=_PROBE)["editDistance"] >= 0
        for copy in copies
        for strand in (contig, reverse_complement(contig))
    )


def reads_of(copies: list[bytes], libraries: Sequence[Sequence[int]], seed: int) -> Reads:
    packed = Sequences.of(copies)
    molecules = Genome(packed.bases, packed.offsets, "the copies", ["1", "2"], np.zeros(2, bool))
    reads: list[bytes] = []
    for number, (length, depth) in enumerate(libraries):
        model = ReadModel(ReadLengths.fixed(length), depth, True, 0, _INDELS, _INDELS)
        reads += draw_read_set(molecules, model, seed * len(libraries) + number)[0]
    packed = Sequences.of(reads)
    return Reads(packed, ("the simulated reads",))
