"""Whether pairs are of the isolate that was assembled. Another's would put its SNPs in."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Ints
from spantig.base.dna import reverse_complement
from spantig.formats.records import Records, Sequences
from spantig.polish.alleles import Alleles
from spantig.polish.thresholds import (
    CONFLICTS_BY_ERROR,
    DECISIVE,
    MAX_CONFLICTS,
    MAX_SCATTERED_RATE,
    MAX_UNCOVERED_SHARE,
    MIN_FOREIGN_SITES,
    MIN_JUDGED_DEPTH,
    MIN_SUSPECT_SITES,
    MOTIF_CONTEXTS,
    SUBSTITUTIONS_FOR_INDEL,
)

_REMEDY = "Check that they are of this isolate"


@dataclass(frozen=True)
class Dissent:
    """Sites at which the pairs are sure of other bases."""

    conflicts: int  # substitutions, against long reads that are as sure
    scattered: int  # substitutions that no long reads second, and no motif explains
    indels: int  # that no long reads second

    @property
    def looks_like_snps(self) -> bool:
        return self.scattered >= max(MIN_SUSPECT_SITES, SUBSTITUTIONS_FOR_INDEL * self.indels)


def dissent_of(alleles: Alleles, contigs: Sequences) -> Dissent:
    theirs, pairs = alleles.best(alleles.pairs.anchored), alleles.pairs.anchored
    is_alone = pairs[theirs] - pairs[alleles.first] > DECISIVE
    is_alone &= alleles.long.anchored[theirs] <= alleles.long.anchored[alleles.first]
    rows, contexts = theirs[is_alone], Counter[bytes]()
    for row in rows[alleles.gained[rows] == 0].tolist():
        at = contigs.offsets[alleles.contig[row]] + alleles.start[row]
        before = contigs.bases[max(0, at - 1) : at + 2].tobytes()
        after = before[:1] + alleles.bases(row)[:1] + before[2:]
        contexts[min(before + after, reverse_complement(after + before))] += 1
    # An assembly's own substitutions crowd into the few contexts of its methylated motifs.
    scattered = sum(sorted(contexts.values())[:-MOTIF_CONTEXTS])
    return Dissent(int(alleles.conflicts.sum()), scattered, int((alleles.gained[rows] != 0).sum()))


def refusal_by_sites(dissent: Dissent, size: int, error_rate: float) -> str | None:
    """`error_rate` is the long reads'. Very noisy ones are sometimes all wrong in the same way."""
    if dissent.conflicts > MAX_CONFLICTS + CONFLICTS_BY_ERROR * size * error_rate**3:
        return (
            f"the pairs have other bases at {dissent.conflicts:,} sites of which the long reads "
            f"are certain. {_REMEDY}"
        )
    if dissent.looks_like_snps and dissent.scattered > max(
        MIN_FOREIGN_SITES, MAX_SCATTERED_RATE * size
    ):
        return (
            f"the pairs have other bases at over {dissent.scattered:,} scattered sites, as those "
            f"of another strain would. {_REMEDY}"
        )
    return None


def refusal_by_breadth(starts: Ints, size: int, mates: Records) -> str | None:
    """`starts` are those of the pairs' alignments, in the contigs laid end to end."""
    window = max(1, int(3 * mates.lengths.mean()))
    covered = min(1, len(np.unique(starts // window)) * window / size)
    if covered < 1 - MAX_UNCOVERED_SHARE and mates.total_length > MIN_JUDGED_DEPTH * size * covered:
        return f"the pairs map to only {covered:.0%} of the assembly. {_REMEDY}"
    return None
