from argparse import Namespace

import spantig
from spantig.base.wording import CURVES
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.options.plan import PlanOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "plan",
        run,
        summary="find how deeply a genome must be sequenced to assemble it completely",
        details="Give GENOME or --genome-size, and --read-length or --lengths-from. For a real "
        "run, give --error-rate.",
        example="spantig plan genome.fasta --topology circular --read-length 8000 --n50 15000",
        output="spantig_plan",
    )
    parser.add_argument(
        "genome",
        metavar="GENOME",
        nargs="?",
        help="a FASTA or GenBank file of the genome or of a close one, or - for standard input",
    )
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
    if "xphased" in result.coverage:
        lines.append("X-phased is what `assemble` needs of a real run. The rest assume even depth.")
    if window := result.critical_window:
        lines.append(f"The critical window runs from {window[0]:,} to {window[1]:,} bases.")
    return [*lines, f"Results are in {arguments.output}", result.advice]
