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
            "the assembly algorithm; auto takes multibridging for error-free reads, and xphased "
            "for reads with errors"
        ),
    ] = "auto"
    strands: shared.ReadStrands = "both"
    topology: Annotated[
        Topology | None,
        Option(
            "whether the sample's chromosomes and plasmids are all linear or all circular",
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
            "where a circular contig begins: at its dnaA or repA gene, or at the place that "
            "puts its sequence first in the alphabet"
        ),
    ] = "first"
