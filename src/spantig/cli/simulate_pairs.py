from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command, add_genome
from spantig.cli.flags import add_options, keywords
from spantig.options.simulate_pairs import PairsOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "pairs",
        run,
        summary="simulate pairs of short reads, whose errors rise along each read",
        example="spantig simulate pairs genome.fasta --read-length 150 --coverage 60 "
        "--insert-size 450",
        output="spantig_pairs",
    )
    add_genome(parser)
    add_options(parser, PairsOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.simulate_pairs(
        arguments.genome,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, PairsOptions),
    )
    return [
        f"Pairs: {result.pairs:,}, with {result.total_length:,} bases and "
        f"{result.substitutions:,} substitutions",
        f"Results are in {arguments.output}",
    ]
