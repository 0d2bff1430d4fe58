from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command, add_genome
from spantig.cli.flags import add_options, keywords
from spantig.options.repeats import RepeatsOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "repeats",
        run,
        summary="find a genome's repeats, and how long reads must be to assemble it",
        example="spantig repeats genome.fasta --topology circular",
        output="spantig_repeats",
    )
    add_genome(parser)
    add_options(parser, RepeatsOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.find_repeats(
        arguments.genome,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, RepeatsOptions),
    )
    lengths = {
        "Genome": result.genome_length,
        "Longest repeat": result.longest_repeat,
        "Longest interleaved pair": result.longest_interleaved,
        "Longest triple repeat": result.longest_triple,
        "Longest inverted repeat": result.longest_inverted,
        "Longest shared repeat": result.longest_shared or None,
        "Longest flanked repeat": result.longest_flanked_repeat,
        "Flanked critical length": result.flanked_critical_length,
    }
    return [
        *(f"{name + ':':26}{n:>11,} bases" for name, n in lengths.items() if n is not None),
        f"Reads must be longer than the critical length, {result.critical_length:,} bases.",
        f"Results are in {arguments.output}",
    ]
