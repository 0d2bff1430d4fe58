"""The genomes, blocks and made-up drafts that the benchmarks read."""

from pathlib import Path

import numpy as np

from spantig.base.dna import reverse_complement
from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome


def write_genome(folder: Path, source: Path, length: int | None = None) -> bytes:
    """The first record, or its start."""
    genome = read_genome(source)[0][:length]
    write_fasta(folder / "genome.fa", [("genome", genome)])
    return genome


def write_blocks(folder: Path, genome: bytes) -> None:
    blocks = ((str(start), genome[start : start + 1000]) for start in range(0, len(genome), 1000))
    write_fasta(folder / "blocks.fa", (block for block in blocks if b"N" not in block[1]))


def write_draft(folder: Path, genome: bytes, contig_length: int, error_spacing: int) -> None:
    """Cut at random, flip half of the contigs, and add errors: half substitutions, half indels."""
    random = np.random.default_rng(1)
    bases = np.frombuffer(genome, np.uint8).copy()
    changed, lost, gained = (
        random.integers(len(bases), size=len(bases) // (n * error_spacing)) for n in (2, 4, 4)
    )
    bases[changed] = np.frombuffer(b"CATG", np.uint8)[bases[changed] >> 1 & 3]
    bases = np.delete(np.insert(bases, gained, ord("A")), lost)
    cuts = np.sort(random.integers(len(bases), size=len(bases) // contig_length))
    pieces = (piece.tobytes().strip(b"N") for piece in np.split(bases, cuts))
    contigs = (reverse_complement(own) if n % 2 else own for n, own in enumerate(pieces) if own)
    write_fasta(folder / "draft.fa", ((str(number), own) for number, own in enumerate(contigs)))
