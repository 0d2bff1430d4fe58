"""The contigs under audit, with the reads mapped to them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spantig.assemble.contaminants import genome_depth
from spantig.assemble.contigs import Contig
from spantig.audit.stitching import stitched
from spantig.base.arrays import Flags
from spantig.base.dna import reverse_complement
from spantig.check.coverage import Coverage
from spantig.check.evidence import Evidence
from spantig.check.mapping import Mapping, map_reads
from spantig.check.thresholds import MIN_ALIGNMENT, NEAR
from spantig.formats.records import Reads
from spantig.tiles.settings import Settings


@dataclass(frozen=True)
class Draft:
    contigs: Sequence[Contig]
    reads: Reads
    folded: Flags
    unstitched: Mapping  # in which each alignment has only short indels
    settings: Settings
    threads: int

    @classmethod
    def of(
        cls,
        contigs: Sequence[Contig],
        reads: Reads,
        folded: Flags,
        settings: Settings,
        threads: int,
    ) -> "Draft":
        mapping = _map(contigs, reads, settings, threads)
        return cls(contigs, reads, folded, mapping, settings, threads)

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(stitched(self.unstitched), self.folded)

    @property
    def mapping(self) -> Mapping:
        return self.evidence.mapping

    @property
    def coverages(self) -> list[Coverage]:
        return self.evidence.coverages

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {contig.name: number for number, contig in enumerate(self.contigs)}

    @cached_property
    def with_depths(self) -> list[Contig]:
        pairs = zip(self.contigs, self.coverages, strict=True)
        return [replace(contig, depth=own.depth) for contig, own in pairs]

    @cached_property
    def depth(self) -> float:
        return genome_depth(self.with_depths)

    @cached_property
    def mean_length(self) -> float:
        return float(self.reads.lengths.mean())

    def bases(self, contig: int, start: int, end: int, *, reverse: bool = False) -> bytes:
        """A stretch, which on a circle may run on past either end."""
        text, size = self.contigs[contig].sequence, len(self.contigs[contig].sequence)
        if self.contigs[contig].circular and not 0 <= start <= end <= size:
            own = np.frombuffer(text, np.uint8)[np.arange(start, end) % size].tobytes()
        else:
            own = text[max(0, start) : max(0, end)]
        return reverse_complement(own) if reverse else own

    def in_reads(
        self, contig: int, start: int, end: int, slack: int
    ) -> Iterator[tuple[int, bytes]]:
        """Each read that holds a stretch, and about those bases of it, on the contig's strand."""
        own = self.coverages[contig]
        for row, low, high in own.in_reads(start, end, self.reads.lengths):
            read, reverse = int(own.read[row]), own.reverse[row]
            bases = self.reads[read]
            low, high = (len(bases) - high, len(bases) - low) if reverse else (low, high)
            window = bases[max(0, low - slack) : max(0, high + slack)]
            yield read, reverse_complement(window) if reverse else window

    def with_contigs(self, contigs: Sequence[Contig]) -> "Draft":
        """A contig of a known name may have lost its last bases, or become a circle.

        A read that maps whole, to one place that is still there, is not mapped again.
        """
        if list(contigs) == list(self.contigs):
            return self
        own, indels, lengths = (
            self.unstitched.alignments,
            self.unstitched.indels,
            self.reads.lengths,
        )
        numbers = {contig.name: number for number, contig in enumerate(contigs)}
        new = np.array([numbers.get(contig.name, -1) for contig in self.contigs])
        sizes = np.array([*(len(contig.sequence) for contig in contigs), 0])
        is_settled = (own.tied == 0) & (own.start > NEAR)
        is_settled &= own.end < sizes[new[own.contig]] - NEAR
        # Two small contigs may now be the same circle, so that the reads of each fit both.
        is_changed = np.array(
            [n < 0 or contigs[n] is not c for n, c in zip(new, self.contigs, strict=True)]
        )
        is_changed[self.mapping.contigs.lengths.argmax()] = False
        is_settled &= ~is_changed[own.contig]
        whole = self.mapping.alignments
        stays = np.zeros(len(lengths), bool)
        stays[whole.read] = lengths[whole.read] - whole.read_end + whole.read_start < MIN_ALIGNMENT
        stays[own.read[~is_settled]] = False

        again = np.flatnonzero(~stays)
        mapping = _map(contigs, self.reads.take(again), self.settings, self.threads)
        kept = replace(own, contig=new[own.contig]).where(stays[own.read])
        kept_indels = replace(indels, contig=new[indels.contig]).where(stays[indels.read])
        added = replace(mapping.alignments, read=again[mapping.alignments.read])
        added_indels = replace(mapping.indels, read=again[mapping.indels.read])
        mapping = replace(
            mapping,
            reads=self.reads,
            alignments=kept.followed_by(added).in_order_of_reads(),
            indels=kept_indels.followed_by(added_indels).in_order_of_reads(),
        )
        return replace(self, contigs=contigs, unstitched=mapping)


def _map(contigs: Sequence[Contig], reads: Reads, settings: Settings, threads: int) -> Mapping:
    texts, shapes = [c.sequence for c in contigs], [c.circular for c in contigs]
    return map_reads(texts, shapes, reads, settings, threads)
