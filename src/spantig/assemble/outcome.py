"""All that `assemble` has to say of a sample."""

from dataclasses import dataclass, field

from spantig.assemble.accuracy import Accuracy
from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Assembly
from spantig.assemble.molecules import Molecule, OtherForm
from spantig.assemble.resolved import Resolved
from spantig.base.arrays import Floats


@dataclass(frozen=True)
class SetAside:
    """How many reads had each. The rest of such a read is still used."""

    adapters: int = 0
    chimeras: int = 0
    fold_backs: int = 0
    junk: int = 0


@dataclass(frozen=True)
class Outcome:
    """Exact reads have only the first four: they leave nothing to infer or to set aside."""

    assembly: Assembly
    algorithm: str
    reads_used: int
    molecules: list[Molecule]
    error_rate: float = 0
    resolved: list[Resolved] | None = None
    variants: list[OtherForm] = field(default_factory=list)
    mixed: bool = False
    heterozygosity: float | None = None  # of a diploid
    discarded: list[Contig] = field(default_factory=list)
    set_aside: SetAside = SetAside()
    unexplained: float = 0
    accuracy: Accuracy = field(default_factory=Accuracy)
    depths: dict[str, Floats] = field(default_factory=dict)  # in windows, of the longest contigs
