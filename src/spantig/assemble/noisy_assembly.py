"""An assembly of reads with errors, and what has been learned of them."""

from dataclasses import dataclass, field

from spantig.assemble.engine import Assembly
from spantig.assemble.repeat_graph import RepeatGraph
from spantig.base.arrays import Ints
from spantig.check.strains import Strains
from spantig.consensus.polishing import ErrorRates
from spantig.tiles.settings import Settings


@dataclass(frozen=True)
class NoisyAssembly:
    assembly: Assembly
    repeats: RepeatGraph
    rates: ErrorRates
    strains: list[Strains] = field(default_factory=list)
    is_diploid: bool = False
    outer_reads: Ints | None = None  # if its contigs are chains of anchors: the reads beyond those

    @property
    def settings(self) -> Settings:
        return self.repeats.settings
