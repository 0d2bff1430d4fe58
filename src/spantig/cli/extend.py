from argparse import Namespace
from typing import get_args

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command
from spantig.cli.libraries import add_libraries, libraries_of
from spantig.options.checks import Direction


def register(commands: Commands) -> None:
    summary = "grow seeds or contigs into repeats, with paired reads"
    parser = add_command(commands, "extend", summary, run, output="spantig_extension")
    parser.add_argument("seeds", metavar="SEEDS", help="sequence file, or - for standard input")
    add_libraries(parser)
    parser.add_argument(
        "--max-length",
        metavar="N",
        type=int,
        help="of each result, seed included (default: none, but stop inside another seed)",
    )
    parser.add_argument(
        "--direction", choices=get_args(Direction), default="right", help="default: right"
    )


def run(options: Namespace) -> list[str]:
    result = spantig.extend_seeds(
        options.seeds,
        options.output,
        libraries=libraries_of(options),
        max_length=options.max_length,
        direction=options.direction,
        threads=options.threads,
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
        f"Results are in {options.output}; ends.tsv explains each stop.",
    ]
