"""The `plan` stage."""

import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from spantig.base.errors import UsageError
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
from spantig.plan.size_only import SizeOnly
from spantig.plan.thresholds import TYPICAL_GRADIENT
from spantig.repeats.exact import repeat_statistics
from spantig.stats.lengths import LengthOptions, ReadLengths

logger = logging.getLogger(__name__)

FILES = ("curves.tsv", "feasibility.svg")
_POINTS = 40
_USUAL_DEPTH = 30

Model = Feasibility | SizeOnly


@dataclass(frozen=True)
class PlanResult:
    """`coverage` and `chance` have a key for each bound and algorithm. None: no depth is enough.

    With no genome but its size, the last three are None.
    """

    advice: str
    algorithm: str
    coverage: dict[str, float | None]
    gigabases: float | None
    chance: dict[str, float] | None
    genome_length: int
    mean_read_length: float
    read_n50: int
    critical_length: int | None
    critical_window: tuple[int, int] | None
    least_read_length: int | None


def plan_run(
    genome: StrPath | None = None,
    output: StrPath | None = None,
    *,
    genome_size: int | None = None,
    read_length: int | None = None,
    n50: int | None = None,
    lengths_from: StrPath | None = None,
    success: float = 0.99,
    coverage: float | None = None,
    error_rate: float = 0.0,
    gradient: float = 1.5,
    strands: Strands = "both",
    topology: Topology | None = None,
    threads: int | None = None,
) -> PlanResult:
    """Find the depth at which reads determine a genome.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files. With None, nothing is written.
        genome_size: In place of `genome`, its bases. The plan can then only cover it.
        read_length: The length of every read in bases, or their mean with `n50`.
        n50: Makes the read lengths log-normal, with this N50.
        lengths_from: A file of reads whose lengths to take, in place of `read_length`.
        success: How likely it must be that the reads determine the genome.
        coverage: A mean depth at which to give the chance of success too.
        error_rate: The share of the reads' bases that are wrong.
        gradient: With `error_rate`, how many times deeper the chromosome is at its origin of
            replication than at its terminus.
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
    real = real_gradient(error_rate, gradient)
    if (genome is None) == (genome_size is None):
        raise UsageError("Give either GENOME or --genome-size.")
    if output is not None:
        check_folder(output, FILES, [*([] if genome is None else [genome]), *asked.files])

    model: Model
    if genome is None:
        assert genome_size
        model, inputs = SizeOnly(genome_size, success, real), asked.inputs
        lengths = asked.up_to(genome_size, "a genome of")
    else:
        model, lengths = build_model(
            genome, asked, success, error_rate, real, strands, topology, threads
        )
        inputs = {"genome": model.genome.path, **asked.inputs}
    if output is None:
        return _plan(model, lengths, coverage)
    parameters = {key: own for key, own in asdict(options).items() if key != "lengths_from"}
    return publish_plan(output, model, lengths, coverage, parameters, inputs)


def real_gradient(error_rate: float, gradient: float) -> float | None:
    """Exact reads are the papers', whose depth is even."""
    if not error_rate and gradient not in (1, TYPICAL_GRADIENT):
        raise UsageError("--gradient is for real runs. Give their --error-rate too.")
    return gradient if error_rate else None


def build_model(
    path: StrPath,
    options: LengthOptions,
    success: float,
    error_rate: float,
    gradient: float | None,
    strands: Strands,
    topology: Topology | None,
    threads: int,
) -> tuple[Feasibility, ReadLengths]:
    genome = read_genome(path, topology)
    lengths = options.for_genome(genome)
    if genome.has_n:
        logger.warning("%s has N. The plan takes those bases to hold no repeat.", genome.path)
    found = repeat_statistics(genome, both_strands=strands == "both", threads=threads)
    return Feasibility(genome, found, success, error_rate, gradient), lengths


def publish_plan(
    output: StrPath,
    model: Model,
    lengths: ReadLengths,
    depth: float | None,
    parameters: Mapping[str, object],
    inputs: Mapping[str, object],
) -> PlanResult:
    from spantig.report.feasibility import draw_feasibility

    with staged(output) as folder:
        result = write_plan(folder, model, lengths, depth, parameters, inputs)
        (folder / "feasibility.svg").write_bytes(draw_feasibility([folder]))
    return result


def write_plan(
    folder: Path,
    model: Model,
    lengths: ReadLengths,
    depth: float | None,
    parameters: Mapping[str, object],
    inputs: Mapping[str, object],
) -> PlanResult:
    result = _plan(model, lengths, depth)
    write_summary(folder, parameters, inputs, asdict(result))
    _write_curves(folder / "curves.tsv", model, lengths)
    return result


def _plan(model: Model, lengths: ReadLengths, depth: float | None) -> PlanResult:
    logger.info("Finding the depths")
    best = model.curves[-1]
    needed = {curve: model.depth(curve, lengths) for curve in model.curves}
    chance, enough = None, needed[best]
    if depth is not None:
        chance = {curve: round(model.chance(curve, lengths, depth), 6) for curve in model.curves}
    if isinstance(model, SizeOnly):
        advice, critical, window, min_length = (
            _advice_by_size(model, lengths, enough),
            None,
            None,
            None,
        )
    else:
        min_length, critical = model.min_length(best), model.longest.critical_length
        advice, end = _advice(model, lengths, enough, min_length), model.window_end()
        window = (critical, max(critical, end)) if end else None
    return PlanResult(
        advice=advice,
        algorithm=best,
        coverage=needed,
        gigabases=enough and float(f"{enough * model.size / 1e9:.4g}"),
        chance=chance,
        genome_length=model.size,
        mean_read_length=round(lengths.mean, 1),
        read_n50=lengths.n50,
        critical_length=critical,
        critical_window=window,
        least_read_length=min_length,
    )


def _reads(lengths: ReadLengths) -> str:
    spread = "" if lengths.is_fixed else f" on average (N50 {lengths.n50:,})"
    return f"reads of {lengths.mean:,.0f} bases{spread}"


def _need(model: Model, lengths: ReadLengths, depth: float) -> str:
    return (
        f"{odds(model.success)}, {_reads(lengths)} need a depth of "
        f"{np.ceil(10 * depth) / 10:,.1f}x, which is {size_of(depth * model.size)}."
    )


def _advice_by_size(model: SizeOnly, lengths: ReadLengths, depth: float | None) -> str:
    if depth is None:
        return f"No depth will do with {_reads(lengths)}: they overlap too little."
    advice = (
        f"To leave no gap in {size_of(model.size)} {_need(model, lengths, depth)} That is the "
        "least: a size tells nothing of repeats, which may need more depth or longer reads, nor of "
        "thin plasmids. After a first run, `spantig assemble` says what is lacking."
    )
    return advice if model.gradient else f"{advice} For real reads, give --error-rate."


def _advice(
    model: Feasibility, lengths: ReadLengths, depth: float | None, min_length: int | None
) -> str:
    if depth is not None:
        return f"To determine the genome {_need(model, lengths, depth)}"
    genome, reads = model.genome, _reads(lengths)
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


def _write_curves(path: Path, model: Model, lengths: ReadLengths) -> None:
    """Each row has lengths of the same shape."""
    logger.info("Tracing the curves")
    if isinstance(model, SizeOnly):
        means, max_length = list(lengths.mean * np.geomspace(0.25, 4, _POINTS)), model.size
    else:
        means, max_length = _mean_lengths(model, lengths), int(model.genome.lengths.max())
    rows = []
    for mean in sorted({min(max_length, max(2, round(mean))) for mean in [lengths.mean, *means]}):
        own = lengths if mean == round(lengths.mean) else lengths.scaled_to(mean).capped(max_length)
        rows.append([mean, *(model.depth(curve, own) for curve in model.curves)])
    write_table(path, ["read_length", *model.curves], rows)


def _mean_lengths(model: Feasibility, lengths: ReadLengths) -> list[float]:
    """They are dense where a curve turns upwards."""
    longest = model.longest_flanked
    walls = {model.longest.critical_length, longest.critical_length, longest.repeat.length + 1}
    low = min(*walls, lengths.mean) * (0.8 if lengths.is_fixed else 0.25)
    means = list(np.geomspace(low, 1.5 * max(*walls, lengths.mean), _POINTS))
    if lengths.is_fixed:
        starts = {model.min_length(curve) for curve in model.curves[1:]}
        means += [n * step for n in starts if n for step in (1, 1.004, 1.01, 1.02, 1.04, 1.07)]
    return means
