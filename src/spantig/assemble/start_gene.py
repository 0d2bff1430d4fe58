"""Start a circle at its replication initiator, as finished genomes do."""

import gzip
import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from spantig.base.dna import canonical, reverse_complement
from spantig.formats.bundle import ROOT

if TYPE_CHECKING:
    from pyhmmer.easel import Alphabet
    from pyhmmer.plan7 import HMM

_DATA = ROOT / "resources/start_genes"

# The bacterial code, by codons in the order AAA, AAC, AAG, AAT, ACA and so on.
_CODE = b"KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"
_TGA = 56
_BASE_NUMBERS = bytes(b"ACGT".index(own) if own in b"ACGT" else 64 for own in range(256))
# By how many residues each start codon may miss the expected place and still beat a rarer one.
_START_CODONS = {b"ATG": 2, b"GTG": 1, b"TTG": 1}
# Bases read on past the origin: more than any initiator's open reading frame.
_OVERHANG = 15_000


@dataclass(frozen=True)
class _Gene:
    name: str
    min_length: int  # residues
    min_score: float  # bits
    code: bytes


_GENES = (
    # TGA is tryptophan in Mycoplasma. Reading through it does no harm elsewhere, since relatives
    # and not stop codons tell where the gene starts. The score keeps out Hda, a paralogue.
    _Gene("dnaA", 300, 150, _CODE[:_TGA] + b"W" + _CODE[_TGA + 1 :]),
    _Gene("repA", 150, 50, _CODE),
)


@dataclass(frozen=True)
class _Orf:
    """An open reading frame, from one stop codon to the next."""

    strand: bytes
    start: int
    bases: bytes
    protein: bytes


def start_at_gene(circle: bytes, threads: int) -> tuple[bytes, str | None]:
    """The circle from the start codon of dnaA, or else of repA, and that gene's name.

    A circle with neither comes back as it is, with None.
    """
    # Ties between copies then fall the same way for any rotation and strand of the input.
    forward = canonical(circle, circular=True)
    strands = forward, reverse_complement(forward)
    for gene in _GENES:
        orfs = [orf for strand in strands for orf in _open_reading_frames(strand, gene)]
        hits = _hits(orfs, gene, threads)
        for orf, family in hits:
            start = _start_codon(orf, _relatives(gene.name)[family])
            if start is not None:
                return orf.strand[start:] + orf.strand[:start], gene.name
        if hits:  # a chromosome whose dnaA is broken must not start at a prophage's repA
            break
    return circle, None


def _open_reading_frames(strand: bytes, gene: _Gene) -> Iterator[_Orf]:
    text = strand + (strand[:_OVERHANG] * 2)[:_OVERHANG]
    bases = np.frombuffer(text.translate(_BASE_NUMBERS), np.uint8)
    unknown = (bases[:-2] | bases[1:-1] | bases[2:]) & 64
    codons = (bases[:-2] * 16 + bases[1:-1] * 4 + bases[2:]) | unknown
    for frame in range(3):
        protein = codons[frame::3].tobytes().translate(gene.code.ljust(256, b"X"))
        stops = np.flatnonzero(np.frombuffer(protein, np.uint8) == ord("*"))
        firsts, ends = stops[:-1] + 1, stops[1:]
        lengths = ends - firsts
        kept = (lengths >= gene.min_length) & (3 * lengths < _OVERHANG)
        kept &= frame + 3 * stops[:-1] < len(strand)
        for first, end in zip(firsts[kept].tolist(), ends[kept].tolist(), strict=True):
            start = frame + 3 * first
            yield _Orf(strand, start, text[start : frame + 3 * end], protein[first:end])


def _hits(orfs: list[_Orf], gene: _Gene, threads: int) -> list[tuple[_Orf, str]]:
    """The frames that a family's profile finds, each with that family, from the best down."""
    if not orfs:
        return []
    from pyhmmer import hmmsearch
    from pyhmmer.easel import Alphabet, TextSequence

    amino: Alphabet = Alphabet.amino()
    targets = [
        TextSequence(name=str(number), sequence=orf.protein.decode()).digitize(amino)
        for number, orf in enumerate(orfs)
    ]
    profiles = _profiles(gene.name)
    # HMMER's filters are set for the faintest likeness. These pass only what could score enough.
    searches = hmmsearch(profiles, targets, cpus=threads, T=gene.min_score, F1=1e-4, F2=1e-6)
    found = sorted(
        (-hit.score, int(hit.name), profile.name)
        for profile, hits in zip(profiles, searches, strict=True)
        for hit in hits.reported
    )
    return [(orfs[number], family) for _, number, family in found]


def _start_codon(orf: _Orf, relatives: list[bytes]) -> int | None:
    """The one nearest to where the closest relative starts. A broken gene may have none."""
    expected, length = _expected_start(orf.protein, relatives)
    misses = [
        (abs(residue - expected) - _START_CODONS[codon], residue)
        for residue in range(len(orf.protein))
        if (codon := orf.bases[3 * residue : 3 * residue + 3]) in _START_CODONS
    ]
    if not misses or min(misses)[0] > length / 4:
        return None
    return (orf.start + 3 * min(misses)[1]) % len(orf.strand)


def _expected_start(protein: bytes, relatives: list[bytes]) -> tuple[int, int]:
    """Where the closest relative's first residue would lie, and that relative's length."""
    import edlib
    from Bio.Align import PairwiseAligner

    def divergence(relative: bytes) -> float:
        return float(edlib.align(relative, protein, mode="HW")["editDistance"] / len(relative))

    aligner = PairwiseAligner(scoring="blastp", mode="local")
    nearest = sorted(relatives, key=divergence)[:10]
    best = max(nearest, key=lambda own: aligner.score(protein.decode(), own.decode()))
    ours, theirs = aligner.align(protein.decode(), best.decode())[0].coordinates[:, 0]
    return int(ours - theirs), len(best)


@cache
def _profiles(gene: str) -> list["HMM[Alphabet]"]:
    from pyhmmer.plan7 import HMMFile

    text = gzip.decompress((_DATA / f"{gene}.hmm.gz").read_bytes())
    return list(HMMFile(io.BytesIO(text)))


@cache
def _relatives(gene: str) -> dict[str, list[bytes]]:
    """The proteins of each family."""
    lines = gzip.decompress((_DATA / f"{gene}.faa.gz").read_bytes()).splitlines()
    families: dict[str, list[bytes]] = {}
    for header, protein in zip(lines[::2], lines[1::2], strict=True):
        families.setdefault(header.split()[1].decode(), []).append(protein)
    return families
