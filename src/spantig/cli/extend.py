from argparse import Namespace

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.cli.libraries import add_libraries, libraries_of
from spantig.options.extend import ExtendOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "extend",
        run,
        summary="grow contigs or other known sequences into repeats, with paired reads",
        example="spantig extend contigs.fasta --pairs R1.fastq.gz R2.fastq.gz --direction both",
        output="spantig_extension",
    )
    parser.add_argument(
        "seeds",
        metavar="SEEDS",
        help="a FASTA file of the sequences to grow, or - for standard input",
    )
    add_options(parser, ExtendOptions)
    add_libraries(parser)


def run(arguments: Namespace) -> list[str]:
    result = spantig.extend_seeds(
        arguments.seeds,
        arguments.output,
        libraries=libraries_of(arguments),
        threads=arguments.threads,
        **keywords(arguments, ExtendOptions),
    )
    lines = []
    for number, library in enumerate(result.libraries, 1):
        inserts = "left out"
        if library.orientation:
            size = f"{library.insert_size:,.0f} +/- {library.insert_sd:,.0f}"
            inserts = f"{library.orientation}, with inserts of {size}"
        reads = f"{counted(library.pairs, 'pair')} of {library.read_length}-base reads"
        lines.append(f"Library {number}: {reads}, {inserts}")
    return [
        *lines,
        f"Extended: {result.extended_seeds:,} of {counted(result.seeds, 'seed')}, by "
        f"{result.added_bases:,} bases ({result.tied_bases:,} of them tied, and in lower case)",
        "Stops: " + ", ".join(f"{count:,} {reason}" for reason, count in result.stops.items()),
        f"Results are in {arguments.output}; ends.tsv explains each stop.",
    ]
