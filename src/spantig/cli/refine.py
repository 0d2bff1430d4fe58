from argparse import Namespace

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.options.refine import RefineOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "refine",
        run,
        summary="cut a draft's misjoins and join its contigs, by linkage in the progeny of a cross",
        example="spantig refine draft.fasta progeny/*.bam",
        output="spantig_refined",
    )
    parser.add_argument("draft", metavar="DRAFT", help="a FASTA file of one parent's contigs")
    parser.add_argument(
        "alignments",
        metavar="ALIGNMENTS",
        nargs="+",
        help="a sorted BAM or CRAM file of each progeny's reads mapped to the draft, or one VCF "
        "file with the allele depths of all",
    )
    parser.add_argument(
        "--graph",
        metavar="FILE",
        help="the assembler's graph of the draft, in GFA 1 or FASTG, to help orient contigs and "
        "size gaps",
    )
    add_options(parser, RefineOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.refine_draft(
        arguments.draft,
        arguments.alignments,
        arguments.output,
        graph=arguments.graph,
        threads=arguments.threads,
        **keywords(arguments, RefineOptions),
    )
    return [
        f"Progeny: {result.progeny:,} used and {len(result.left_out):,} left out, with "
        f"{counted(result.markers, 'marker')}",
        f"Breaks: {result.breaks:,}. Joins: {result.joins:,}",
        f"Scaffolds: {result.scaffolds:,}, with {counted(result.unoriented, 'piece')} of unknown "
        f"orientation. Not joined: {result.unplaced:,}",
        f"Gaps of unknown size: {result.unsized_gaps:,}. Pieces left out of a scaffold, their "
        f"order or orientation unknown: {result.unlocalized:,}",
        f"Results are in {arguments.output}; breaks.tsv and links.tsv have the evidence.",
    ]
