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

from spantig.formats.results import check_folder, read_summary, staged, write_summary
from spantig.formats.tables import read_table, write_records, write_table
from spantig.options.checks import (
    ExactAlgorithm,
    Strands,
    StrPath,
    Topology,
    TriedAlgorithm,
    thread_count,
)
from spantig.options.trials import TrialsOptions
from spantig.plan.feasibility import Feasibility
from spantig.simulate.reads import ReadModel
from spantig.stages.plan import build_model, real_gradient, write_plan
from spantig.stats.lengths import LengthOptions, ReadLengths
from spantig.trials.noisy_trial import model_of, run_noisy_trial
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
    algorithms: Sequence[TriedAlgorithm] = get_args(ExactAlgorithm),
    replicates: int = 100,
    success: float = 0.99,
    error_rate: float = 0.0,
    gradient: float = 1.5,
    strands: Strands = "both",
    topology: Topology | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> TrialsResult:
    """Assemble many simulated sets of reads, and count how often each algorithm succeeds.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files.
        read_length: The length of every read in bases, or their mean with `n50`.
        n50: Makes the read lengths log-normal, with this N50.
        lengths_from: A file of reads whose lengths to take, in place of `read_length`.
        coverage: Mean depths at which to try each algorithm.
        depth_factor: Multiples of each algorithm's planned depth to try. With no `coverage` either,
            the planned depth is tried.
        algorithms: The algorithms to try. With `error_rate`, the default stands for "xphased".
        replicates: The read sets to simulate at each depth.
        success: The chance of success for which depths are planned.
        error_rate: The share of the reads' bases that are wrong. Above 0, the runs are realistic.
        gradient: In those, how many times deeper the chromosome's origin is than its terminus.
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
        **{"error_rate": error_rate, "gradient": gradient},
    }
    real = real_gradient(error_rate, gradient)
    model, lengths = build_model(
        genome, options, success, error_rate, real, strands, topology, threads
    )
    with TemporaryDirectory() as scratch:
        plan = Path(scratch)
        write_plan(plan, model, lengths, None, parameters, {})
        trials = _run(model, lengths, plan, points, range(seed, seed + replicates), threads)
        inputs = {"genome": model.genome.path, **options.inputs}
        return _write(output, trials, points, [plan], parameters, inputs)


def run_batch(genome: StrPath, plan: Path, table: Path, points: Points, seeds: range) -> None:
    asked, inputs = (read_summary(plan)[part] for part in ("parameters", "inputs"))
    options = LengthOptions(asked["read_length"], asked["n50"], inputs.get("lengths_from"))
    aims = asked["success"], asked["error_rate"], _gradient_of(asked)
    model, lengths = build_model(genome, options, *aims, asked["strands"], asked["topology"], 1)
    with staged(table.parent) as folder:
        trials = _run(model, lengths, plan, points, seeds, threads=1)
        write_table(folder / table.name, Trial._fields, trials)


def count_batches(plans: list[Path], tables: list[Path], output: Path, points: Points) -> None:
    trials = [Trial.of_row(row) for table in tables for row in read_table(table)]
    _write(output, trials, points, plans, asdict(points), {"plans": list(map(str, plans))})


def _gradient_of(parameters: dict[str, Any]) -> float | None:
    """A plan from an earlier release has none, and was for even depth."""
    return parameters.get("gradient", 1) if parameters["error_rate"] else None


def _run(
    model: Feasibility, lengths: ReadLengths, plan: Path, points: Points, seeds: range, threads: int
) -> list[Trial]:
    summary = read_summary(plan)
    tried, asked = points.by_depth(summary), summary["parameters"]
    predicted = cache(lambda depth, algorithm: round(model.chance(algorithm, lengths, depth), 4))

    def replicate(depth: float, seed: int) -> list[Trial]:
        logger.info("Trying %gx with seed %d", depth, seed)
        if gradient := _gradient_of(asked):
            run = model_of(asked["error_rate"], gradient, depth, asked["strands"])
            outcomes = run_noisy_trial(model.genome, run, lengths, tried[depth], seed)
        else:
            reads = ReadModel(lengths, depth, asked["strands"] == "both")
            outcomes = run_trial(model.genome, reads, tried[depth], seed)
        return [
            Trial(round(lengths.mean), depth, algorithm, predicted(depth, algorithm), seed, outcome)
            for algorithm, outcome in outcomes.items()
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
