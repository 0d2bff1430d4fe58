"""The `plan` stage."""

import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from spantig.base.wording import odds, size_of
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import write_table
from spantig.options.checks import (
    Strands,
    StrPath,
    Topology,
    thread_count,
)
from spantig.options.plan import PlanOptions
from spantig.plan.feasibility import Feasibility
from spantig.repeats.exact import repeat_statistics
from spantig.stats.lengths import LengthOptions, ReadLengths

logger = logging.getLogger(__name__)

FILES = ("curves.tsv", "feasibility.svg")
_POINTS = 40
_USUAL_DEPTH = 30


@dataclass(frozen=True)
class PlanResult:
    """`coverage` and `chance` have a key for each bound and algorithm. None: no depth is enough."""

    advice: str
    algorithm: str
    coverage: dict[str, float | None]
    gigabases: float | None
    chance: dict[str, float] | None
    genome_length: int
    mean_read_length: float
    read_n50: int
    critical_length: int
    critical_window: tuple[int, int] | None
    least_read_length: int | None


def plan_run(
    genome: StrPath,
    output: StrPath | None = None,
    *,
    read_length: int | None = None,
    n50: int | None = None,
    lengths_from: StrPath | None = None,
    success: float = 0.99,
    coverage: float | None = None,
    error_rate: float = 0.0,
    strands: Strands = "both",
    topology: Topology | None = None,
    threads: int | None = None,
) -> PlanResult:
    """Find the depth at which reads determine a genome.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files. With None, nothing is written.
        read_length: The length of every read in bases, or their mean with `n50`.
        n50: Makes the read lengths log-normal, with this N50.
        lengths_from: A file of reads whose lengths to take, in place of `read_length`.
        success: How likely it must be that the reads determine the genome.
        coverage: A mean depth at which to give the chance of success too.
        error_rate: The share of the reads' bases that are wrong.
        strands: Whether reads come from both strands, or only from the forward one.
        topology: The shape of every replicon. By default, each record's header says.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The depth that each bound and algorithm needs, and a sentence of advice.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = PlanOptions.among(locals())
    asked = LengthOptions(read_length, n50, lengths_from)
    threads = thread_count(threads)
    if output is not None:
        check_folder(output, FILES, [genome, *asked.files])

    model, lengths = build_model(genome, asked, success, error_rate, strands, topology, threads)
    if output is None:
        return _plan(model, lengths, coverage)

    from spantig.report.feasibility import draw_feasibility

    parameters = {key: own for key, own in asdict(options).items() if key != "lengths_from"}
    with staged(output) as folder:
        inputs = {"genome": model.genome.path, **asked.inputs}
        result = write_plan(folder, model, lengths, coverage, parameters, inputs)
        (folder / "feasibility.svg").write_bytes(draw_feasibility([folder]))
    return result


def build_model(
    path: StrPath,
    options: LengthOptions,
    success: float,
    error_rate: float,
    strands: Strands,
    topology: Topology | None,
    threads: int,
) -> tuple[Feasibility, ReadLengths]:
    genome = read_genome(path, topology)
    lengths = options.for_genome(genome)
    if genome.has_n:
        logger.warning("%s has N. The plan takes those bases to hold no repeat.", genome.path)
    found = repeat_statistics(genome, both_strands=strands == "both", threads=threads)
    return Feasibility(genome, found, success, error_rate), lengths


def write_plan(
    folder: Path,
    model: Feasibility,
    lengths: ReadLengths,
    depth: float | None,
    parameters: Mapping[str, object],
    inputs: Mapping[str, object],
) -> PlanResult:
    result = _plan(model, lengths, depth)
    write_summary(folder, parameters, inputs, asdict(result))
    _write_curves(folder / "curves.tsv", model, lengths)
    return result


def _plan(model: Feasibility, lengths: ReadLengths, depth: float | None) -> PlanResult:
    logger.info("Finding the depths")
    best, size = model.curves[-1], len(model.genome.bases)
    needed = {curve: model.depth(curve, lengths) for curve in model.curves}
    chance, min_length, enough = None, model.min_length(best), needed[best]
    if depth is not None:
        chance = {curve: round(model.chance(curve, lengths, depth), 6) for curve in model.curves}
    critical, window_end = model.longest.critical_length, model.window_end()
    return PlanResult(
        advice=_advice(model, lengths, enough, min_length),
        algorithm=best,
        coverage=needed,
        gigabases=enough and float(f"{enough * size / 1e9:.4g}"),
        chance=chance,
        genome_length=size,
        mean_read_length=round(lengths.mean, 1),
        read_n50=lengths.n50,
        critical_length=critical,
        critical_window=(critical, max(critical, window_end)) if window_end else None,
        least_read_length=min_length,
    )


def _advice(
    model: Feasibility, lengths: ReadLengths, depth: float | None, min_length: int | None
) -> str:
    genome, reads = model.genome, f"reads of {lengths.mean:,.0f} bases"
    if not lengths.is_fixed:
        reads += f" on average (N50 {lengths.n50:,})"
    if depth is not None:
        return (
            f"To determine the genome {odds(model.success)}, {reads} need a depth of "
            f"{np.ceil(10 * depth) / 10:,.1f}x, which is {size_of(depth * len(genome.bases))}."
        )
    kind, (length, copies) = model.longest.critical
    cause = "they overlap too little"
    if copies and model.longest.critical_length > (min_length or 0) / 2:
        places = [f"{genome.names[record]}:{start + 1:,}" for record, start, _ in copies]
        cause = f"they must span the {kind} repeat of {length:,} bases at {' and '.join(places)}"
    remedy = "No read that fits in a record is long enough."
    if min_length is not None:
        remedy = f"Reads of {min_length:,} bases would do at great depth"
        usual = model.min_length(model.curves[-1], _USUAL_DEPTH)
        remedy += f", and of {usual:,} at {_USUAL_DEPTH}x." if usual else "."
    return f"No depth will do with {reads}: {cause}. {remedy}"


def _write_curves(path: Path, model: Feasibility, lengths: ReadLengths) -> None:
    """Each row has lengths of the same shape. Rows are dense where a curve turns upwards."""
    logger.info("Tracing the curves")
    longest = model.longest_flanked
    walls = {model.longest.critical_length, longest.critical_length, longest.repeat.length + 1}
    low = min(*walls, lengths.mean) * (0.8 if lengths.is_fixed else 0.25)
    means = [lengths.mean, *np.geomspace(low, 1.5 * max(*walls, lengths.mean), _POINTS)]
    if lengths.is_fixed:
        starts = {model.min_length(curve) for curve in model.curves[1:]}
        means += [n * step for n in starts if n for step in (1, 1.004, 1.01, 1.02, 1.04, 1.07)]
    max_length = int(model.genome.lengths.max())
    rows = []
    for mean in sorted({min(max_length, max(2, round(mean))) for mean in means}):
        own = lengths if mean == round(lengths.mean) else lengths.scaled_to(mean).capped(max_length)
        rows.append([mean, *(model.depth(curve, own) for curve in model.curves)])
    write_table(path, ["read_length", *model.curves], rows)
