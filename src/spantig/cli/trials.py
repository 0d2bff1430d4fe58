from argparse import Namespace
from typing import get_args

import spantig
from spantig.base.wording import CURVES
from spantig.cli.arguments import (
    Commands,
    add_command,
    add_genome,
    add_lengths,
    add_seed,
    add_success,
    genome_options,
    length_options,
)
from spantig.options.checks import ExactAlgorithm


def register(commands: Commands) -> None:
    summary = "test a plan, by assembling many simulated sets of exact reads"
    parser = add_command(commands, "trials", summary, run, output="spantig_trials")
    add_genome(parser)
    add_lengths(parser)
    add_success(parser)
    for option, name, meaning in (
        ("--coverage", "C", "a depth to try"),
        ("--depth-factor", "F", "try F times each algorithm's planned depth (default: 1)"),
    ):
        parser.add_argument(
            option,
            metavar=name,
            type=float,
            action="append",
            default=[],
            help=f"{meaning}; repeatable",
        )
    parser.add_argument(
        "--algorithm", choices=get_args(ExactAlgorithm), action="append", help="default: all"
    )
    parser.add_argument("--replicates", metavar="N", type=int, default=100, help="default: 100")
    add_seed(parser)


def run(options: Namespace) -> list[str]:
    result = spantig.run_trials(
        options.genome,
        options.output,
        coverage=options.coverage,
        depth_factor=options.depth_factor,
        algorithms=options.algorithm or get_args(ExactAlgorithm),
        replicates=options.replicates,
        success=options.success,
        seed=options.seed,
        **length_options(options),
        **genome_options(options),
    )
    return [
        *(
            f"{CURVES[point.algorithm]} at {point.coverage:,.1f}x: {point.successes} of "
            f"{point.trials} succeeded ({point.low:.0%} to {point.high:.0%}; predicted "
            f"{point.predicted:.0%}), and {point.wrong} said unique wrongly."
            for point in result.points
        ),
        f"Results are in {options.output}",
    ]
