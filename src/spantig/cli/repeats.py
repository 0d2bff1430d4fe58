from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command, add_genome, genome_options


def register(commands: Commands) -> None:
    summary = "find a genome's repeats, and the length that reads must exceed"
    parser = add_command(commands, "repeats", summary, run, output="spantig_repeats")
    add_genome(parser)


def run(options: Namespace) -> list[str]:
    result = spantig.find_repeats(options.genome, options.output, **genome_options(options))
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
        f"Results are in {options.output}",
    ]
