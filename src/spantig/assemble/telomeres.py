"""Telling the end of a chromosome by its telomeric repeat."""

import re

from spantig.assemble.thresholds import MIN_TELOMERE, TELOMERE_REACH
from spantig.base.dna import reverse_complement

# Each unit is as it reads towards the end.
_UNITS = (
    rb"T{2,4}C?A?G{3,4}",  # vertebrates, most fungi, plants, Plasmodium, trypanosomes, ciliates
    rb"TTAGGC?",  # insects and nematodes
    rb"TTACA?C?G{2,6}",  # Schizosaccharomyces
    rb"(?:TG){0,6}TGG(?:G|(?=T))",  # Saccharomyces
)
_ARRAYS = [re.compile(b"(?:%b){3,}" % unit) for unit in _UNITS]


def ends_in_telomere(text: bytes) -> bool:
    """Telomeres have variant units, and so the arrays near the end are taken together."""
    tail = text[-TELOMERE_REACH:]
    return any(sum(map(len, array.findall(tail))) >= MIN_TELOMERE for array in _ARRAYS)


def count_telomeres(contig: bytes) -> int:
    start = reverse_complement(contig[:TELOMERE_REACH])
    return ends_in_telomere(start) + ends_in_telomere(contig)
