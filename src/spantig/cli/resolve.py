from argparse import Namespace

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.cli.libraries import add_libraries, libraries_of
from spantig.options.resolve import ResolveOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "resolve",
        run,
        summary="resolve the repeats of an assembly graph with paired reads, and rank the answers",
        example="spantig resolve assembly_graph.gfa --pairs R1.fastq.gz R2.fastq.gz",
        output="spantig_resolution",
    )
    parser.add_argument(
        "graph",
        metavar="GRAPH",
        nargs="?",
        help="an assembly graph in GFA 1 or FASTG (default: build one from the reads)",
    )
    add_options(parser, ResolveOptions)
    add_libraries(parser)


def run(arguments: Namespace) -> list[str]:
    result = spantig.resolve_graph(
        arguments.graph,
        arguments.output,
        libraries=libraries_of(arguments),
        threads=arguments.threads,
        **keywords(arguments, ResolveOptions),
    )
    return [
        f"Graph: {counted(result.segments, 'segment')}, with {counted(result.tangles, 'tangle')}",
        f"Tangles: {result.resolved_tangles:,} resolved, {result.tied_tangles:,} tied and "
        f"{result.unsolved_tangles:,} unsolved",
        f"Assembly: {counted(result.contigs, 'contig')} of {result.total_length:,} bases. "
        f"Consensus: {counted(result.consensus_contigs, 'contig')}",
        f"Results are in {arguments.output}; tangles.tsv explains each tangle.",
    ]
