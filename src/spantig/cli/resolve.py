from argparse import Namespace

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command
from spantig.cli.libraries import add_libraries, libraries_of


def register(commands: Commands) -> None:
    summary = "resolve duplications with paired reads, and rank the answers"
    parser = add_command(commands, "resolve", summary, run, output="spantig_resolution")
    parser.add_argument(
        "graph", metavar="GRAPH", nargs="?", help="GFA 1 or FASTG (default: built from the reads)"
    )
    add_libraries(parser)
    parser.add_argument(
        "--work-limit",
        metavar="X",
        type=float,
        default=1.0,
        help="multiplies the work after which a tangle is left as it was (default: 1)",
    )


def run(options: Namespace) -> list[str]:
    result = spantig.resolve_graph(
        options.graph,
        options.output,
        libraries=libraries_of(options),
        work_limit=options.work_limit,
        threads=options.threads,
    )
    return [
        f"Graph: {counted(result.segments, 'segment')}, with {counted(result.tangles, 'tangle')}",
        f"Tangles: {result.resolved_tangles:,} resolved, {result.tied_tangles:,} tied and "
        f"{result.unsolved_tangles:,} unsolved",
        f"Assembly: {counted(result.contigs, 'contig')} of {result.total_length:,} bases. "
        f"Consensus: {counted(result.consensus_contigs, 'contig')}",
        f"Results are in {options.output}; tangles.tsv explains each tangle.",
    ]
