"""The options of `simulate cross`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import Design, StrPath, check_depth
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class CrossOptions(Options):
    """The rates of crossover and of gene conversion are yeast's by default."""

    seed: shared.Seed = 1
    progeny: Annotated[
        int, Option("the number of progeny to sequence", "N", (1, 10_000), heading="the cross")
    ] = 30
    design: Annotated[
        Design,
        Option(
            "the kind of progeny: haploid spores from separate meioses, whole tetrads, inbred "
            "lines, an F2 or a backcross"
        ),
    ] = "haploid"
    snps: Annotated[
        StrPath | None,
        Option(
            "the SNPs between the parents, as VCF or as a table of sequence name, position and "
            "the two bases",
            "FILE",
            default_help="random SNPs",
        ),
    ] = None
    snp_rate: Annotated[
        float,
        Option("the share of bases at which the parents differ, without --snps", "P", (0, 0.1)),
    ] = 0.005
    cm_per_mb: Annotated[
        float,
        Option(
            "the rate of crossovers, in centimorgans per megabase",
            "R",
            (0, 100_000),
            default_help="300, as in yeast",
        ),
    ] = 300.0
    conversions_per_mb: Annotated[
        float,
        Option(
            "the gene conversions without a crossover, per megabase and meiosis", "R", (0, 1000)
        ),
    ] = 4.0
    contig_length: Annotated[
        int,
        Option(
            "the mean length of the draft's contigs, in bases",
            "N",
            (100, 10**12),
            heading="the draft",
        ),
    ] = 70_000
    misjoins: Annotated[
        int, Option("the number of false joins to put into the draft", "N", (0, 100_000))
    ] = 0
    coverage: Annotated[
        float,
        Option(
            "the mean depth to which each progeny is sequenced",
            "C",
            check=check_depth,
            heading="the reads",
        ),
    ] = 5.0
    read_length: Annotated[int, Option("the length of each read, in bases", "L", (1, 100_000))] = (
        150
    )
    insert_size: Annotated[
        float, Option("the mean length of a fragment in bases, both reads included", "N")
    ] = 450.0
    error_rate: Annotated[
        float, Option("the share of the reads' bases that are wrong", "P", (0, 0.1))
    ] = 0.005
