"""Soft-masking for the stretches that a mend cuts out and takes from a read again."""

from collections.abc import Sequence
from dataclasses import replace

from spantig.assemble.contigs import Contig
from spantig.audit.draft import Draft
from spantig.audit.findings import Site
from spantig.audit.thresholds import MASK_KMER
from spantig.base.arrays import Ints
from spantig.base.dna import reverse_complement


def masked_again(
    contigs: list[Contig], bridges: Sequence[Ints], given: Draft, sites: Sequence[Site]
) -> list[Contig]:
    """Bases that the sites had get back their case. New ones stay in upper case."""
    cut = [given.bases(own.contig, own.start - MASK_KMER, own.end + MASK_KMER) for own in sites]
    words = (
        strand[at : at + MASK_KMER]
        for text in cut
        if not text.isupper()
        for strand in (text, reverse_complement(text))
        for at in range(len(text) - MASK_KMER + 1)
    )
    cased = {word.upper(): word for word in words if not word.isupper()}
    if not cased:
        return contigs

    def masked(contig: Contig, spans: Ints) -> Contig:
        text, size = bytearray(contig.sequence), len(contig.sequence)
        plain = (contig.sequence + contig.sequence[:MASK_KMER] * contig.circular).upper()
        for start, end in spans.tolist():
            for at in range(start - MASK_KMER + 1, end):
                first = at % size if contig.circular else max(0, at)
                for place, letter in enumerate(
                    cased.get(plain[first : first + MASK_KMER], b""), first
                ):
                    if (place - start) % size < end - start:
                        text[place % size] = letter
        return replace(contig, sequence=bytes(text))

    return list(map(masked, contigs, bridges))
