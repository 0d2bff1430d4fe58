"""The `extend` stage."""

import logging
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from functools import partial

from spantig.base.errors import InputError, UsageError
from spantig.extend.calibration import calibrate
from spantig.extend.model import Model, build_model
from spantig.extend.neighbours import Neighbours
from spantig.extend.seeds import GrownSeed, grow_seed
from spantig.extend.stopping import Limits
from spantig.extend.tables import EndRow, StepRow, end_rows, step_rows
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Genome, Sequences
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import write_records
from spantig.options.checks import (
    Direction,
    Orientation,
    StrPath,
    thread_count,
)
from spantig.options.extend import ExtendOptions
from spantig.pairs.indexing import LibraryCount, index_pairs
from spantig.pairs.inserts import Inserts
from spantig.pairs.library import PairLibrary, overrides_of
from spantig.report.growth import draw_growth

logger = logging.getLogger(__name__)

FILES = ("assembly.fasta", "steps.tsv", "ends.tsv", "growth.svg")
_MAX_LIBRARIES = 1000
_UNLEARNED = "too few of its pairs lie on one stretch of sequence to show their inserts"


@dataclass(frozen=True)
class LibraryReport:
    """A library whose inserts could not be learned has None for them."""

    files: tuple[str, ...]
    pairs: int
    usable_pairs: int
    read_length: int
    orientation: Orientation | None
    insert_size: float | None
    insert_sd: float | None


@dataclass(frozen=True)
class ExtensionResult:
    seeds: int
    extended_seeds: int
    total_length: int
    added_bases: int
    tied_bases: int
    stops: dict[str, int]
    libraries: tuple[LibraryReport, ...]


def extend_seeds(
    seeds: StrPath,
    output: StrPath,
    *,
    libraries: Sequence[PairLibrary],
    max_length: int | None = None,
    direction: Direction = "right",
    threads: int | None = None,
) -> ExtensionResult:
    """Grow each seed for as far as the pairs decide its sequence.

    Args:
        seeds: A file of the sequences to grow.
        output: The folder for the result files.
        libraries: The libraries of paired reads.
        max_length: The most bases of a result, its seed included. Without it, growth also stops
            inside another seed.
        direction: The end of each seed to grow.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        How far the seeds grew, why they stopped, and what was learned of each library.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = ExtendOptions.among(locals())
    if not 0 < len(libraries) <= _MAX_LIBRARIES:
        raise UsageError(
            f"There are {len(libraries):,} libraries. Give from 1 to {_MAX_LIBRARIES:,}, "
            "each as --pairs R1 R2 or --interleaved FILE."
        )
    threads = thread_count(threads)
    check_folder(output, FILES, [seeds, *(file for own in libraries for file in own.files)])

    records = read_genome(seeds)
    pairs = index_pairs(libraries, threads)
    inserts = calibrate(pairs, libraries)
    _report_unlearned(libraries, inserts)
    grown = _grow_all(build_model(pairs, inserts), records, direction, max_length, threads)

    steps = [row for name, seed in grown.items() for row in step_rows(name, seed)]
    ends = [row for name, seed in grown.items() for row in end_rows(name, seed)]
    added = sum(end.added_bases for end in ends)
    result = ExtensionResult(
        seeds=len(grown),
        extended_seeds=len({end.seed for end in ends if end.added_bases}),
        total_length=len(records.bases) + added,
        added_bases=added,
        tied_bases=sum(end.tied_bases for end in ends),
        stops=dict(Counter(end.stop for end in ends).most_common()),
        libraries=tuple(map(_library_report, libraries, pairs.counts, inserts)),
    )
    with staged(output) as folder:
        write_fasta(folder / "assembly.fasta", ((n, seed.sequence) for n, seed in grown.items()))
        write_records(folder / "steps.tsv", StepRow, steps)
        write_records(folder / "ends.tsv", EndRow, ends)
        (folder / "growth.svg").write_bytes(draw_growth(steps))
        parameters = asdict(options) | overrides_of(libraries)
        inputs = {"seeds": records.path, "pairs": [own.files for own in libraries]}
        write_summary(folder, parameters, inputs, asdict(result))
    return result


def _grow_all(
    model: Model, seeds: Genome, direction: Direction, max_length: int | None, threads: int
) -> dict[str, GrownSeed]:
    neighbours = None if max_length else Neighbours(model.pairs, seeds.names, list(seeds))
    given = Sequences(seeds.as_given, seeds.offsets)

    def grow(number: int) -> GrownSeed:
        logger.info("Extending seed %d of %d", number + 1, len(seeds))
        meeting = partial(neighbours.meeting, number) if neighbours else None
        grown = grow_seed(model, seeds[number], direction, Limits(max_length, meeting))
        return replace(grown, seed=given[number])

    with ThreadPoolExecutor(threads) as pool:
        return dict(zip(seeds.names, pool.map(grow, range(len(seeds))), strict=True))


def _report_unlearned(libraries: Sequence[PairLibrary], inserts: Sequence[Inserts | None]) -> None:
    remedy = "Check that its reads are mates, or give --insert-size and --orientation after it"
    if not any(inserts):
        raise InputError(libraries[0].first, f"{_UNLEARNED}. {remedy}")
    for library, own in zip(libraries, inserts, strict=True):
        if own is None:
            logger.warning("%s is left out, as %s. %s.", library.first, _UNLEARNED, remedy)


def _library_report(
    library: PairLibrary, count: LibraryCount, inserts: Inserts | None
) -> LibraryReport:
    counts = library.files, count.pairs, count.usable_pairs, count.read_length
    if inserts is None:
        return LibraryReport(*counts, None, None, None)
    return LibraryReport(*counts, inserts.orientation, round(inserts.mean, 1), round(inserts.sd, 1))
