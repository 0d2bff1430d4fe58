from argparse import Namespace

import spantig
from spantig.cli import simulate_cross, simulate_pairs, simulate_reads
from spantig.cli.arguments import Commands, add_command, add_seed, add_topology

_PLANTED = {
    "repeat": "two copies",
    "interleaved": "two copies that cross a --repeat, or else two more",
    "triple": "three copies",
    "inverted": "two copies on opposite strands",
}


def register(commands: Commands) -> None:
    simulate = commands.add_parser("simulate", help="make test data, with the truth beside it")
    kinds = simulate.add_subparsers(title="kinds of data", metavar="KIND", required=True)

    simulate_reads.register(kinds)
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
