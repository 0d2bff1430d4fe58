from argparse import Namespace

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command, given_options
from spantig.refine.thresholds import Thresholds

_THRESHOLDS = {
    "min_base_quality": ("Q", int, "poorer bases are ignored"),
    "min_mapping_quality": ("Q", int, "a read below it is suspicious"),
    "max_read_difference": ("F", float, "so is one with more mismatched, clipped or in indels"),
    "max_suspicious": ("F", float, "the share of such reads that makes a site a repeat"),
    "max_depth_ratio": ("R", float, "the depth, over the usual, that makes a site a repeat"),
    "min_spread": ("F", float, "by which allele ratios must differ without any one progeny"),
    "haplotype_length": ("N", int, "the shortest stretch that markers alone may cut off"),
    "significance": ("P", float, "the chance of any false join"),
    "gap_length": ("N", int, "the Ns between contigs that do not overlap"),
}


def register(commands: Commands) -> None:
    summary = "cut a draft's misjoins and join its contigs, by the progeny of a cross"
    parser = add_command(commands, "refine", summary, run, output="spantig_refined")
    parser.add_argument("draft", metavar="DRAFT", help="the contigs of one parent")
    parser.add_argument(
        "alignments",
        metavar="ALIGNMENTS",
        nargs="+",
        help="sorted BAM or CRAM for each progeny, or one VCF file with their allele depths",
    )
    group = parser.add_argument_group("thresholds")
    for name, (metavar, kind, meaning) in _THRESHOLDS.items():
        default = getattr(Thresholds, name) or "0.1%% of the draft"
        flag = f"--{name.replace('_', '-')}"
        group.add_argument(flag, metavar=metavar, type=kind, help=f"{meaning} (default: {default})")


def run(options: Namespace) -> list[str]:
    result = spantig.refine_draft(**given_options(options))
    return [
        f"Progeny: {result.progeny:,} used and {len(result.left_out):,} left out, with "
        f"{counted(result.markers, 'marker')}",
        f"Breaks: {result.breaks:,}. Joins: {result.joins:,}",
        f"Scaffolds: {result.scaffolds:,}, with {counted(result.unoriented, 'piece')} of unknown "
        f"orientation. Not joined: {result.unplaced:,}",
        f"Results are in {options.output}; breaks.tsv and links.tsv have the evidence.",
    ]
