"""The `trials` stage, whole or in the batches that the workflow runs."""

import logging
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from functools import cache
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, get_args

from spantig.base.errors import UsageError
from spantig.formats.results import check_folder, read_summary, staged, write_summary
from spantig.formats.tables import read_table, write_records, write_table
from spantig.options.checks import (
    ExactAlgorithm,
    Strands,
    StrPath,
    Topology,
    thread_count,
)
from spantig.options.trials import TrialsOptions
from spantig.plan.feasibility import Feasibility
from spantig.simulate.reads import ReadModel
from spantig.stages.plan import build_model, write_plan
from spantig.stats.lengths import LengthOptions, ReadLengths
from spantig.trials.points import Points
from spantig.trials.tally import Trial, TrialPoint, tally
from spantig.trials.trial import run_trial

logger = logging.getLogger(__name__)

FILES = ("trials.tsv", "outcomes.tsv", "feasibility.svg")


@dataclass(frozen=True)
class TrialsResult:
    """`warnings` names each point that was left out."""

    points: tuple[TrialPoint, ...]
    warnings: tuple[str, ...]


def run_trials(
    genome: StrPath,
    output: StrPath,
    *,
    read_length: int | None = None,
    n50: int | None = None,
    lengths_from: StrPath | None = None,
    coverage: Sequence[float] = (),
    depth_factor: Sequence[float] = (),
    algorithms: Sequence[ExactAlgorithm] = get_args(ExactAlgorithm),
    replicates: int = 100,
    success: float = 0.99,
    strands: Strands = "both",
    topology: Topology | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> TrialsResult:
    """Assemble many simulated sets of exact reads, and count how often each algorithm succeeds.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files.
        read_length: The length of every read in bases, or their mean with `n50`.
        n50: Makes the read lengths log-normal, with this N50.
        lengths_from: A file of reads whose lengths to take, in place of `read_length`.
        coverage: Mean depths at which to try each algorithm.
        depth_factor: Multiples of each algorithm's planned depth to try. With no `coverage` either,
            the planned depth is tried.
        algorithms: The algorithms to try.
        replicates: The read sets to simulate at each depth.
        success: The chance of success for which depths are planned.
        strands: Whether reads come from both strands, or only from the forward one.
        topology: The shape of every replicon. By default, each record's header says.
        seed: The seed of the first replicate. Each further one adds 1.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The successes of each algorithm at each depth, beside the predicted chance.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    points = Points(list(algorithms), list(coverage), list(depth_factor))
    TrialsOptions.check(locals())
    options = LengthOptions(read_length, n50, lengths_from)
    threads = thread_count(threads)
    check_folder(output, FILES, [genome, *options.files])

    parameters = {
        **{"read_length": read_length, "n50": n50, "success": success, **asdict(points)},
        **{"replicates": replicates, "strands": strands, "topology": topology, "seed": seed},
    }
    model, lengths = build_model(genome, options, success, 0, strands, topology, threads)
    with TemporaryDirectory() as scratch:
        plan = Path(scratch)
        write_plan(plan, model, lengths, None, parameters, {})
        trials = _run(model, lengths, plan, points, range(seed, seed + replicates), threads)
        inputs = {"genome": model.genome.path, **options.inputs}
        return _write(output, trials, points, [plan], parameters, inputs)


def run_batch(genome: StrPath, plan: Path, table: Path, points: Points, seeds: range) -> None:
    asked, inputs = (read_summary(plan)[part] for part in ("parameters", "inputs"))
    if asked["error_rate"]:
        raise UsageError("Trials use exact reads. Set plan.error_rate to 0.")
    options = LengthOptions(asked["read_length"], asked["n50"], inputs.get("lengths_from"))
    model, lengths = build_model(
        genome, options, asked["success"], 0, asked["strands"], asked["topology"], threads=1
    )
    with staged(table.parent) as folder:
        trials = _run(model, lengths, plan, points, seeds, threads=1)
        write_table(folder / table.name, Trial._fields, trials)


def count_batches(plans: list[Path], tables: list[Path], output: Path, points: Points) -> None:
    trials = [Trial.of_row(row) for table in tables for row in read_table(table)]
    _write(output, trials, points, plans, asdict(points), {"plans": list(map(str, plans))})


def _run(
    model: Feasibility, lengths: ReadLengths, plan: Path, points: Points, seeds: range, threads: int
) -> list[Trial]:
    summary = read_summary(plan)
    tried, both_strands = points.by_depth(summary), summary["parameters"]["strands"] == "both"
    predicted = cache(lambda depth, algorithm: round(model.chance(algorithm, lengths, depth), 4))

    def replicate(depth: float, seed: int) -> list[Trial]:
        logger.info("Trying %gx with seed %d", depth, seed)
        reads = ReadModel(lengths, depth, both_strands)
        return [
            Trial(round(lengths.mean), depth, algorithm, predicted(depth, algorithm), seed, outcome)
            for algorithm, outcome in run_trial(model.genome, reads, tried[depth], seed).items()
        ]

    pool = ThreadPoolExecutor(threads)
    try:
        done = pool.map(lambda job: replicate(*job), product(tried, seeds))
        return [trial for trials in done for trial in trials]
    finally:
        pool.shutdown(cancel_futures=True)


def _write(
    output: StrPath,
    trials: list[Trial],
    points: Points,
    plans: list[Path],
    parameters: dict[str, Any],
    inputs: dict[str, Any],
) -> TrialsResult:
    from spantig.report.feasibility import draw_feasibility

    warnings = [line for plan in plans for line in points.left_out(read_summary(plan))]
    for warning in warnings:
        logger.warning(warning)
    result = TrialsResult(tuple(tally(trials)), tuple(warnings))
    with staged(output) as folder:
        write_table(folder / "outcomes.tsv", Trial._fields, sorted(trials))
        write_records(folder / "trials.tsv", TrialPoint, result.points)
        figure = draw_feasibility(plans, read_table(folder / "trials.tsv"))
        (folder / "feasibility.svg").write_bytes(figure)
        write_summary(folder, parameters, inputs, asdict(result))
    return result
