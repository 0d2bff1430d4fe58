"""The options of `refine`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class RefineOptions(Options):
    """The thresholds of CAST that users set. refine/thresholds.py has the fixed ones.

    The defaults of the filters are those of Xie (2019, section 3.2.4). That of the gap's length is
    what AGP and GenBank ask of a gap of unknown size, where Xie has 50.
    """

    min_base_quality: Annotated[
        int,
        Option(
            "ignore bases whose Phred quality is below Q",
            "Q",
            (0, 93),
            heading="choosing the SNPs to trust",
        ),
    ] = 20
    min_mapping_quality: Annotated[
        int, Option("count a read as suspicious if its mapping quality is below Q", "Q", (0, 255))
    ] = 30
    max_read_difference: Annotated[
        float,
        Option(
            "count a read as suspicious if over this share of its bases is mismatched, clipped "
            "or in indels",
            "F",
            (0, 1),
        ),
    ] = 0.1
    max_suspicious: Annotated[
        float,
        Option(
            "drop a SNP as a likely repeat if over this share of its reads is suspicious",
            "F",
            (0, 1),
        ),
    ] = 0.1
    max_depth_ratio: Annotated[
        float,
        Option(
            "drop a SNP as a likely repeat if it has over R times the usual depth", "R", (1, 1000)
        ),
    ] = 1.8
    min_spread: Annotated[
        float,
        Option(
            "drop a SNP as a likely new mutation if just one progeny shows it: the allele ratios "
            "of all the others then differ by less than F",
            "F",
            (0, 1),
        ),
    ] = 0.2
    haplotype_length: Annotated[
        int | None,
        Option(
            "the fewest bases that may be cut out of a contig on the evidence of SNPs alone",
            "N",
            (1, 10**10),
            default_help="0.1% of the draft",
            heading="cutting and joining",
        ),
    ] = None
    significance: Annotated[
        float, Option("the accepted chance that any of the new joins is false", "P", (1e-12, 0.5))
    ] = 0.01
    gap_length: Annotated[
        int,
        Option(
            "the number of Ns for a gap of unknown size; any but 100 is used for every gap",
            "N",
            (1, 1_000_000),
        ),
    ] = 100
    max_unlocalized: Annotated[
        float,
        Option(
            "leave pieces of unknown order or orientation out of the scaffolds, unless they hold "
            "over this share of the joined bases",
            "F",
            (0, 1),
        ),
    ] = 0.05
