"""The options of `simulate reads`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from spantig.options import shared
from spantig.options.checks import StrPath
from spantig.options.declaration import Option, Options

Preset = Literal["r10", "r9", "hifi"]
Ends = Literal["sheared", "tapered"]

_OR_PRESET = "0, or the preset's"


@dataclass(frozen=True, kw_only=True)
class ReadsOptions(Options):
    coverage: shared.Coverage
    read_length: shared.ReadLength = None
    n50: shared.ReadN50 = None
    lengths_from: shared.LengthsFrom = None
    strands: shared.ReadStrands = "both"
    topology: shared.GenomeTopology = None
    substitution_rate: Annotated[
        float | None,
        Option("the chance that a base is read as another", "P", (0, 0.5), default_help=_OR_PRESET),
    ] = None
    insertion_rate: Annotated[
        float | None,
        Option(
            "the chance that an extra base is read before a base",
            "P",
            (0, 0.5),
            default_help=_OR_PRESET,
        ),
    ] = None
    deletion_rate: Annotated[
        float | None,
        Option(
            "the chance that a base is missing from a read", "P", (0, 0.5), default_help=_OR_PRESET
        ),
    ] = None
    seed: shared.Seed = 1
    preset: Annotated[
        Preset | None,
        Option(
            "imitate the read lengths, errors and artefacts of Nanopore R10, Nanopore R9 or "
            "PacBio HiFi",
            heading="a real run",
        ),
    ] = None
    contaminant: Annotated[
        StrPath | None, Option("mix in reads from the genome in this file", "FASTA")
    ] = None


@dataclass(frozen=True, kw_only=True)
class RunOptions(Options):
    """What a real run has beyond the papers' read model. A preset changes these defaults."""

    copy_number: Annotated[
        Sequence[str],
        Option(
            "give the replicon named RECORD N copies in a cell, in place of 1 or of its header's "
            "copy_number",
            "RECORD:N",
            heading="a real run: depth and ends",
        ),
    ] = ()
    gradient: Annotated[
        float,
        Option(
            "how many times deeper the chromosome is at its origin of replication than at its "
            "terminus",
            "R",
            (1, 100),
        ),
    ] = 1.0
    origin: Annotated[
        int | None,
        Option(
            "the position of the chromosome's origin of replication",
            "N",
            (0, shared.MAX_LENGTH),
            default_help="0, or the middle of a linear chromosome",
        ),
    ] = None
    gc_bias: Annotated[
        float,
        Option(
            "divide the depth by 2^B where GC content is 10 points from the replicon's mean",
            "B",
            (0, 10),
        ),
    ] = 0.0
    whole_share: Annotated[
        float,
        Option(
            "the share of a small replicon's depth that comes from full-length reads", "P", (0, 1)
        ),
    ] = 0.0
    max_whole_length: Annotated[
        int,
        Option(
            "the longest replicon that gives full-length reads, in bases",
            "N",
            (1, shared.MAX_LENGTH),
        ),
    ] = 20_000
    cut_site: Annotated[
        Sequence[str],
        Option("always cut this circular replicon here, as an enzyme would", "RECORD:POSITION"),
    ] = ()
    ends: Annotated[
        Ends,
        Option(
            "whether a linear replicon has full depth to its last base (sheared), or less and "
            "less (tapered)"
        ),
    ] = "sheared"
    hairpin: Annotated[
        Sequence[str],
        Option(
            "close this linear replicon with hairpins, at both ends or at one",
            "RECORD[:left|right]",
        ),
    ] = ()

    variant: Annotated[
        Sequence[str],
        Option(
            "give a share of the cells another form of the genome: "
            "inversion:RECORD:START-END:SHARE, deletion:RECORD:START-END:SHARE, "
            "excision:RECORD:START-END:SHARE, insertion:RECORD:START-END:TARGET:POSITION:SHARE, "
            "dimer:RECORD:SHARE or strain:DIVERGENCE:SHARE",
            "KIND:...",
            heading="a real run: mixtures",
        ),
    ] = ()
    contaminant_share: Annotated[
        float, Option("the share of all bases that come from the --contaminant", "P", (0, 0.99))
    ] = 0.05

    adapter: Annotated[
        str,
        Option(
            "the adapter's sequence, as it is read at the start of a read",
            "BASES",
            default_help="that of Nanopore R10",
            heading="a real run: artefacts",
        ),
    ] = "CCTGTACTTCGTTCAGTTACGTATTGCT"
    adapter_share: Annotated[
        float, Option("the share of reads that start with an adapter", "P", (0, 1))
    ] = 0.0
    chimera_share: Annotated[
        float, Option("the share of reads that join two unrelated fragments", "P", (0, 1))
    ] = 0.0
    chimera_adapter_share: Annotated[
        float, Option("the share of chimeric reads with adapters at the join", "P", (0, 1))
    ] = 0.5
    foldback_share: Annotated[
        float, Option("the share of reads that turn back on the other strand", "P", (0, 1))
    ] = 0.0
    junk_share: Annotated[
        float, Option("the share of reads that only repeat a unit of 1 to 5 bases", "P", (0, 1))
    ] = 0.0
    random_share: Annotated[
        float, Option("the share of reads that are random bases", "P", (0, 1))
    ] = 0.0
    duplex_share: Annotated[
        float,
        Option(
            "the share of fragments that give a duplex read and both its simplex reads", "P", (0, 1)
        ),
    ] = 0.0

    error_factor: Annotated[
        float,
        Option(
            "multiply all error rates by F, except those of --motif",
            "F",
            (0, 100),
            heading="a real run: errors",
        ),
    ] = 1.0
    error_spread: Annotated[
        float,
        Option(
            "how much reads differ in error rate, as the standard deviation of its logarithm",
            "S",
            (0, 2),
        ),
    ] = 0.0
    quality_spread: Annotated[
        float, Option("the standard deviation of the Phred qualities within a read", "Q", (0, 15))
    ] = 0.0
    max_quality: Annotated[
        int, Option("the highest Phred quality that any base is given", "Q", (2, 93))
    ] = 93
    indel_length: Annotated[
        float, Option("the mean length of an insertion or deletion error, in bases", "L", (1, 10))
    ] = 1.0
    homopolymer_rate: Annotated[
        float,
        Option(
            "the mean number of bases that a homopolymer of 8 gains or loses in a read", "E", (0, 2)
        ),
    ] = 0.0
    homopolymer_growth: Annotated[
        float, Option("errors in a homopolymer grow as its length to the power K", "K", (1, 8))
    ] = 4.0
    homopolymer_deletion_share: Annotated[
        float, Option("the share of homopolymer errors that shorten the homopolymer", "P", (0, 1))
    ] = 0.75
    burst_rate: Annotated[
        float, Option("the chance at each base that a stretch of poor bases starts", "P", (0, 0.01))
    ] = 0.0
    motif: Annotated[
        Sequence[str],
        Option(
            "miscall a motif in a share of the reads, as methylation does: GATC:GGTC:0.3",
            "MOTIF:CALLED:SHARE",
        ),
    ] = ()
