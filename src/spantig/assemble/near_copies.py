"""Two contigs that are near-copies of each other are two forms of one replicon."""

import numpy as np

from spantig.assemble.editing import with_pieces
from spantig.assemble.engine import Assembly
from spantig.check.mapping import map_reads
from spantig.correct.settings import Settings
from spantig.formats.sequences import Sequences

_MIN_SHARED = 0.9  # of each


def without_near_copies(assembly: Assembly, settings: Settings) -> Assembly:
    """The deeper one stays. Phasing makes such pairs, if it takes a whole replicon for a repeat."""
    alone = [c for c in assembly.contigs if c.circular or "joined" not in c.ends]
    alone.sort(key=lambda contig: -contig.depth)
    lengths, spare = np.array([len(contig.sequence) for contig in alone]), set()
    for number, contig in enumerate(alone):
        alike = np.minimum(lengths, lengths[number]) >= _MIN_SHARED * np.maximum(lengths, lengths[number])
        others = [alone[n] for n in np.flatnonzero(alike).tolist() if n > number]
        if others and contig.name not in spare:
            texts = Sequences.of([other.sequence for other in others])
            shared = map_reads([contig.sequence], [contig.circular], texts, settings, 1).mapped
            is_copy = shared >= _MIN_SHARED * texts.lengths
            spare.update(other.name for other, copy in zip(others, is_copy, strict=True) if copy)
    return with_pieces(assembly, {name: [] for name in spare}) if spare else assembly
