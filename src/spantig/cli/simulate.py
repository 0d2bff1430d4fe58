from spantig.cli import simulate_cross, simulate_genome, simulate_pairs, simulate_reads
from spantig.cli.arguments import Commands, examples


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "simulate",
        help="make test data, with the truth beside it",
        description="Make test data, with the truth beside it.",
        epilog=examples("spantig simulate reads genome.fasta --read-length 5000 --coverage 30"),
    )
    kinds = parser.add_subparsers(title="kinds of data", metavar="KIND", required=True)
    for kind in (simulate_reads, simulate_pairs, simulate_cross, simulate_genome):
        kind.register(kinds)
