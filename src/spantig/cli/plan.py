from argparse import Namespace

import spantig
from spantig.base.wording import CURVES
from spantig.cli.arguments import Commands, add_command, add_genome
from spantig.cli.flags import add_options, keywords
from spantig.options.plan import PlanOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "plan",
        run,
        summary="find how deeply a genome must be sequenced to assemble it completely",
        details="Give --read-length or --lengths-from.",
        example="spantig plan genome.fasta --topology circular --read-length 8000 --n50 15000",
        output="spantig_plan",
    )
    add_genome(parser)
    add_options(parser, PlanOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.plan_run(
        arguments.genome,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, PlanOptions),
    )
    lines = [
        f"{'':22}{'Depth':>10}" + (f"   Chance at {arguments.coverage:g}x" if result.chance else "")
    ]
    for curve, depth in result.coverage.items():
        line = f"{CURVES[curve]:22}{f'{depth:,.1f}x' if depth else 'none':>10}"
        lines.append(f"{line}   {result.chance[curve]:>9.4f}" if result.chance else line)
    if window := result.critical_window:
        lines.append(f"The critical window runs from {window[0]:,} to {window[1]:,} bases.")
    return [*lines, f"Results are in {arguments.output}", result.advice]
