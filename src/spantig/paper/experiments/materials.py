"""The genomes that the experiments run on, cut from real ones or drawn."""

import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from spantig.base.dna import reverse_complement
from spantig.base.errors import InputError
from spantig.formats.records import Genome
from spantig.formats.sequences import read_genome
from spantig.paper.jobs.regions import Region
from spantig.simulate.draft import draw_draft
from spantig.simulate.genome import Planted, draw_genome
from spantig.stages.comparison import contigs_of

Records = Iterator[tuple[str, bytes]]

_DIVERGENCE, _REARRANGEMENTS = 0.012, 20  # as between human and chimpanzee; for each record
_DRAFT_CONTIGS, _DRAFT_MISJOINS = 500, 20


def first_record(genome: str) -> Records:
    yield "genome circular=true", read_genome(genome)[0].replace(b"N", b"")


def starts(genome: str, length: int) -> Records:
    records = read_genome(genome)
    return ((name, text[:length]) for name, text in zip(records.names, records, strict=True))


def slices(genome: str, spans: Sequence[Sequence[int]]) -> Records:
    """One from each record."""
    for number, (text, (start, end)) in enumerate(zip(read_genome(genome), spans, strict=True), 1):
        yield f"region_{number}", text[start:end]


def chromosome_ends(genome: str, length: int) -> Records:
    """Each runs outwards. A mitochondrion is too short to have any."""
    records = read_genome(genome)
    for name, text in zip(records.names, records, strict=True):
        if len(text) >= 3 * length:
            yield f"{name}_L", reverse_complement(text[:length])
            yield f"{name}_R", text[-length:]


def modelled_genome(length: int, seed: int, **repeats: Sequence[str]) -> Records:
    planted = [Planted.parse(kind, text) for kind, texts in repeats.items() for text in texts]
    yield "genome circular=true", draw_genome(length, planted, seed)[0].tobytes()


def duplication(unit: str, flanks: str, region: Mapping[str, Any], seed: int) -> Records:
    """The seed chooses the part of the unit, the flanks and the mutations."""
    chance, shape = random.Random(seed), Region(**region)
    whole, around = read_genome(unit)[0], read_genome(flanks)[0]
    start = chance.randrange(len(whole) - shape.unit + 1)
    part = whole[start : start + shape.unit]
    copies = [_mutated(part, shape.difference / 2, chance) for _ in range(shape.copies)]
    inserts = copies if shape.apart else [b"".join(copies)]
    start = chance.randrange(len(around) - 2 * shape.flank * len(inserts))
    for number, insert in enumerate(inserts, 1):
        middle, end = start + shape.flank, start + 2 * shape.flank
        yield f"region_{number}", around[start:middle] + insert + around[middle:end]
        start = end


def relative(genome: str, seed: int) -> Records:
    """Short stretches are inverted or lost, and single bases changed."""
    chance, records = random.Random(seed), read_genome(genome)
    for name, text in zip(records.names, records, strict=True):
        cuts = sorted(chance.sample(range(len(text)), _REARRANGEMENTS))
        pieces = [text[: cuts[0]]]
        for start, end in pairwise([*cuts, len(text)]):
            middle = min(end, start + chance.randint(300, 5000))
            pieces += [
                chance.choice([b"", reverse_complement(text[start:middle])]),
                text[middle:end],
            ]
        yield name, _mutated(b"".join(pieces), _DIVERGENCE, chance)


def cut_draft(genome: str, seed: int) -> Records:
    records, chance = read_genome(genome), np.random.default_rng(seed)
    drawn = draw_draft(records, len(records.bases) // _DRAFT_CONTIGS, _DRAFT_MISJOINS, chance)
    for number, parts in enumerate(drawn, 1):
        yield f"contig_{number}", b"".join(part.spell(records) for part in parts)


def contigs(assembly: str) -> Records:
    """Those in an assembler's folder."""
    found = contigs_of(Path(assembly))
    if not isinstance(found, Genome):
        raise InputError(assembly, f"there is no draft to refine. {found[0].rstrip('.')}")
    return zip(found.names, found, strict=True)


def _mutated(text: bytes, share: float, chance: random.Random) -> bytes:
    """One change in ten is an indel of up to three bases."""
    letters = bytearray(text)
    for at in sorted(chance.sample(range(len(text)), round(share * len(text))), reverse=True):
        if chance.random() < 0.9:
            letters[at] = chance.choice([base for base in b"ACGT" if base != letters[at]])
        elif chance.random() < 0.5:
            del letters[at : at + chance.randint(1, 3)]
        else:
            letters[at:at] = chance.choices(b"ACGT", k=chance.randint(1, 3))
    return bytes(letters)
