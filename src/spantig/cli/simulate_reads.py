from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command, add_genome
from spantig.cli.flags import add_options, keywords
from spantig.options.simulate_reads import ReadsOptions, RunOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "reads",
        run,
        summary="simulate long reads, either ideal or as a real sequencing run gives them",
        details="Ideal reads go to reads.fasta. With any option of a real run, reads have "
        "qualities and go to reads.fastq. Each option overrides the preset, and the defaults "
        "shown hold without one. RECORD is the name of a sequence in GENOME, and positions count "
        "from 0.",
        example="spantig simulate reads genome.fasta --preset r10 --coverage 40",
        output="spantig_reads",
    )
    parser.usage = "%(prog)s GENOME --coverage C (--read-length L | --preset NAME) [options]"
    add_genome(parser)
    add_options(parser, ReadsOptions)
    add_options(parser, RunOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.simulate_reads(
        arguments.genome,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, ReadsOptions),
        **keywords(arguments, RunOptions),
    )
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in result.kinds.items())
    return [
        f"Reads: {result.reads:,}, with {result.total_length:,} bases",
        *([f"Kinds: {kinds}"] if kinds else []),
        f"Errors: {result.substitutions:,} substitutions, {result.insertions:,} insertions, "
        f"{result.deletions:,} deletions",
        f"Results are in {arguments.output}",
    ]
