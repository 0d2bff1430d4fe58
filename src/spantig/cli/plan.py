from argparse import Namespace

import spantig
from spantig.base.wording import CURVES
from spantig.cli.arguments import (
    Commands,
    add_command,
    add_genome,
    add_lengths,
    add_success,
    genome_options,
    length_options,
)


def register(commands: Commands) -> None:
    summary = "find the depth at which reads determine a genome"
    parser = add_command(commands, "plan", summary, run, output="spantig_plan")
    add_genome(parser)
    add_lengths(parser)
    add_success(parser)
    parser.add_argument(
        "--coverage", metavar="C", type=float, help="also give the chance at this depth"
    )
    parser.add_argument(
        "--error-rate", metavar="P", type=float, default=0.0, help="per base (default: 0)"
    )


def run(options: Namespace) -> list[str]:
    result = spantig.plan_run(
        options.genome,
        options.output,
        success=options.success,
        coverage=options.coverage,
        error_rate=options.error_rate,
        **length_options(options),
        **genome_options(options),
    )
    lines = [
        f"{'':22}{'Depth':>10}" + (f"   Chance at {options.coverage:g}x" if result.chance else "")
    ]
    for curve, depth in result.coverage.items():
        line = f"{CURVES[curve]:22}{f'{depth:,.1f}x' if depth else 'none':>10}"
        lines.append(f"{line}   {result.chance[curve]:>9.4f}" if result.chance else line)
    if window := result.critical_window:
        lines.append(f"The critical window runs from {window[0]:,} to {window[1]:,} bases.")
    return [*lines, f"Results are in {options.output}", result.advice]
