from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command, add_strands, add_topology


def register(commands: Commands) -> None:
    simulate = commands.add_parser("simulate", help="make test data, with the truth beside it")
    kinds = simulate.add_subparsers(title="kinds of data", metavar="KIND", required=True)
    summary = "draw reads of one length from uniform starts"
    parser = add_command(kinds, "reads", summary, run, output="spantig_reads")
    parser.add_argument("genome", metavar="GENOME", help="sequence file, or - for standard input")
    parser.add_argument("--read-length", metavar="L", type=int, required=True, help="in bases")
    parser.add_argument("--coverage", metavar="C", type=float, required=True, help="mean depth")
    for error in ("substitution", "insertion", "deletion"):
        parser.add_argument(
            f"--{error}-rate", metavar="P", type=float, default=0.0, help="per base (default: 0)"
        )
    add_strands(parser)
    add_topology(parser)
    parser.add_argument("--seed", metavar="N", type=int, default=1, help="default: 1")


def run(options: Namespace) -> list[str]:
    result = spantig.simulate_reads(
        options.genome,
        options.output,
        read_length=options.read_length,
        coverage=options.coverage,
        strands=options.strands,
        topology=options.topology,
        substitution_rate=options.substitution_rate,
        insertion_rate=options.insertion_rate,
        deletion_rate=options.deletion_rate,
        seed=options.seed,
        threads=options.threads,
    )
    return [
        f"Reads: {result.reads:,}, with {result.total_length:,} bases",
        f"Errors: {result.substitutions:,} substitutions, {result.insertions:,} insertions, "
        f"{result.deletions:,} deletions",
        f"Results are in {options.output}",
    ]
