from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.options.simulate_genome import GenomeOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "genome",
        run,
        summary="simulate a random genome, with repeats planted in it",
        details="A repeat's LENGTH is in bases. Write LENGTH:EXACT for copies whose longest "
        "identical stretch has EXACT bases, and LENGTH:EXACT:SITES to say at how many bases they "
        "differ.",
        example="spantig simulate genome --length 100000 --repeat 3000 --inverted 2000:500",
        output="spantig_genome",
    )
    add_options(parser, GenomeOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.simulate_genome(arguments.output, **keywords(arguments, GenomeOptions))
    return [
        f"Genome: {result.genome_length:,} bases, with {result.copies} copies of "
        f"{result.repeats} repeats",
        f"Results are in {arguments.output}",
    ]
