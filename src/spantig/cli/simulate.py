from argparse import Namespace

import spantig
from spantig.cli import simulate_cross, simulate_pairs
from spantig.cli.arguments import (
    Commands,
    add_command,
    add_genome,
    add_lengths,
    add_seed,
    add_topology,
    genome_options,
    length_options,
)

_PLANTED = {
    "repeat": "two copies",
    "interleaved": "two copies that cross a --repeat, or else two more",
    "triple": "three copies",
    "inverted": "two copies on opposite strands",
}


def register(commands: Commands) -> None:
    simulate = commands.add_parser("simulate", help="make test data, with the truth beside it")
    kinds = simulate.add_subparsers(title="kinds of data", metavar="KIND", required=True)

    parser = add_command(
        kinds, "reads", "draw reads from uniform starts", run_reads, "spantig_reads"
    )
    add_genome(parser)
    add_lengths(parser)
    parser.add_argument("--coverage", metavar="C", type=float, required=True, help="mean depth")
    for error in ("substitution", "insertion", "deletion"):
        parser.add_argument(
            f"--{error}-rate", metavar="P", type=float, default=0.0, help="per base (default: 0)"
        )
    add_seed(parser)

    simulate_pairs.register(kinds)
    simulate_cross.register(kinds)

    summary = "draw a random molecule, and plant repeats in it"
    parser = add_command(kinds, "genome", summary, run_genome, "spantig_genome")
    parser.add_argument("--length", metavar="G", type=int, required=True, help="in bases")
    planted = parser.add_argument_group(
        "repeats",
        "Each is LENGTH[:EXACT[:SITES]], and may be given many times. With EXACT, copies differ "
        "at SITES bases (default: the fewest), and their longest exact stretch has EXACT.",
    )
    for kind, meaning in _PLANTED.items():
        planted.add_argument(
            f"--{kind}", metavar="LENGTH", action="append", default=[], help=meaning
        )
    add_topology(parser, default="circular")
    add_seed(parser)


def run_reads(options: Namespace) -> list[str]:
    result = spantig.simulate_reads(
        options.genome,
        options.output,
        coverage=options.coverage,
        substitution_rate=options.substitution_rate,
        insertion_rate=options.insertion_rate,
        deletion_rate=options.deletion_rate,
        seed=options.seed,
        **length_options(options),
        **genome_options(options),
    )
    return [
        f"Reads: {result.reads:,}, with {result.total_length:,} bases",
        f"Errors: {result.substitutions:,} substitutions, {result.insertions:,} insertions, "
        f"{result.deletions:,} deletions",
        f"Results are in {options.output}",
    ]


def run_genome(options: Namespace) -> list[str]:
    result = spantig.simulate_genome(
        options.output,
        length=options.length,
        topology=options.topology or "circular",
        seed=options.seed,
        **{kind: getattr(options, kind) for kind in _PLANTED},
    )
    return [
        f"Genome: {result.genome_length:,} bases, with {result.copies} copies of "
        f"{result.repeats} repeats",
        f"Results are in {options.output}",
    ]
