"""The options of `assemble`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import Algorithm, Start, Topology
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class AssembleOptions(Options):
    algorithm: Annotated[
        Algorithm,
        Option(
            "how repeats are resolved: multibridging uses every read that spans one, and xphased "
            "also the differences between its copies. auto takes the first for error-free reads, "
            "and else the second. The others are weaker, and serve to compare"
        ),
    ] = "auto"
    strands: shared.ReadStrands = "both"
    topology: Annotated[
        Topology | None,
        Option(
            "circular if no chromosome or plasmid has ends; linear if the genome has ends, though "
            "a contig that the reads close stays a circle",
            default_help="each is circular, unless many reads stop at its ends",
        ),
    ] = None
    molecules: Annotated[
        int | None,
        Option(
            "the number of chromosomes and plasmids in the sample, if you know it",
            "N",
            (1, 1_000_000),
            default_help="the fewest that the reads allow",
        ),
    ] = None
    start: Annotated[
        Start,
        Option(
            "where a circular contig begins: gene is at dnaA or repA, and first is at a place that "
            "depends only on its sequence, and is the same in every run"
        ),
    ] = "first"
