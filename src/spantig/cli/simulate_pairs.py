from argparse import Namespace
from typing import get_args

import spantig
from spantig.cli.arguments import Commands, add_command, add_seed, add_topology, given_options
from spantig.options.checks import Orientation


def register(kinds: Commands) -> None:
    summary = "draw pairs of short reads, whose errors rise along the read"
    parser = add_command(kinds, "pairs", summary, run, "spantig_pairs")
    parser.add_argument("genome", metavar="GENOME", help="sequence file, or - for standard input")
    add = parser.add_argument
    add("--read-length", metavar="L", type=int, required=True, help="in bases")
    add("--coverage", metavar="C", type=float, required=True, help="mean depth")
    add("--insert-size", metavar="N", type=float, required=True, help="the mean, reads included")
    add("--insert-sd", metavar="N", type=float, help="default: a tenth of the mean")
    add("--orientation", choices=get_args(Orientation), help="how mates face (default: inward)")
    add("--error-rate", metavar="P", type=float, help="mean, per base (default: 0.005)")
    add("--error-rise", metavar="R", type=float, help="last base over first (default: 10)")
    add("--length-sd", metavar="N", type=float, help="of the reads' lengths (default: 0)")
    add_topology(parser)
    add_seed(parser)


def run(options: Namespace) -> list[str]:
    result = spantig.simulate_pairs(**given_options(options))
    return [
        f"Pairs: {result.pairs:,}, with {result.total_length:,} bases and "
        f"{result.substitutions:,} substitutions",
        f"Results are in {options.output}",
    ]
