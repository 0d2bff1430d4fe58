"""Random repeat-rich genomes, assembled from exact reads and judged against the truth."""

import random
from dataclasses import dataclass

from spantig.assemble.algorithms import EXACT
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules

from genomes import (
    as_reads,
    is_rotation,
    occurs,
    plant,
    random_dna,
    random_starts,
    reads_at,
    revcomp,
)
from twins.bridging import theorem_holds

READ_LENGTH = 120
SMALL_K = 15


@dataclass(frozen=True)
class Outcome:
    verdict: str
    false_join: bool
    wrong_unique: bool
    theorem_holds: bool
    chance_wrong: float | None


def repeat_rich_genome(rng, min_spacer):
    """Up to nine copies of a few repeats: whole or partial, exact or with a difference, and turned.

    With a spacer of 0, copies may also touch, stand in tandem or form a palindrome.
    """
    length = READ_LENGTH
    repeats = [random_dna(rng, rng.randint(20, 2 * length)) for _ in range(rng.randint(1, 4))]
    parts = [random_dna(rng, 10 * length)]
    for _ in range(rng.randint(2, 9)):
        copy = rng.choice(repeats)
        if rng.random() < 0.3:
            copy = copy[rng.randrange(len(copy) // 2) :][: rng.randint(len(copy) // 3, len(copy))]
        if rng.random() < 0.2:
            at = rng.randrange(len(copy))
            copy = copy[:at] + rng.choice("ACGT") + copy[at + 1 :]
        if rng.random() < 0.25:
            copy = revcomp(copy)
        if not min_spacer and rng.random() < 0.1:
            copy += rng.choice([copy, copy * 3, revcomp(copy)])
        spacer = min_spacer + rng.randint(0, rng.choice([length, 8 * length]))
        parts += [copy, random_dna(rng, spacer)]
    return "".join([*parts, random_dna(rng, 3 * length)])


def judge(
    genome, starts, length, rng, *, circular, both_strands, k=SMALL_K, algorithm="multibridging"
):
    reads = as_reads(reads_at(rng, genome, starts, length, both_strands))
    assembly = EXACT[algorithm](Problem(reads, Molecules(not circular), both_strands, threads=1))
    contigs = [contig.sequence.decode() for contig in assembly.contigs]
    true = all(occurs(contig, [genome], circular, both_strands) for contig in contigs)
    if circular:
        whole = is_rotation(contigs[0], genome, both_strands)
    else:
        whole = true and len(contigs[0]) == max(starts) - min(starts) + length
    return Outcome(
        assembly.verdict,
        false_join=not true,
        wrong_unique=assembly.verdict == "unique" and not (whole and len(contigs) == 1),
        theorem_holds=circular and theorem_holds(genome, starts, length, k, both_strands),
        chance_wrong=assembly.chance_wrong,
    )


def trial(seed, coverage, circular=True, min_spacer=0, algorithm="multibridging"):
    rng = random.Random(seed)
    genome = repeat_rich_genome(rng, min_spacer)
    starts = random_starts(rng, genome, READ_LENGTH, coverage, circular)
    return judge(
        genome,
        starts,
        READ_LENGTH,
        rng,
        circular=circular,
        both_strands=seed % 2 == 0,
        algorithm=algorithm,
    )


def with_hidden_copy(rng, repeat, coverage, length=READ_LENGTH):
    """The reads of a circle a R b R, but none that touches b. They spell a R with no free end."""
    flank, between = 40 * length, rng.randint(1, 4 * length)
    genome = plant(rng, "a R b R", a=flank, R=repeat, b=between)
    first, last = flank + repeat - length, flank + repeat + between
    starts = [s for s in random_starts(rng, genome, length, coverage) if not first < s < last]
    return reads_at(rng, genome, starts, length)


def hidden_copy_trial(seed, coverage, shortest, longest):
    """Whether the verdict is a wrong `unique`, with a repeat of so many read lengths."""
    rng = random.Random(seed)
    repeat = round(READ_LENGTH * rng.uniform(shortest, longest))
    return is_unique(with_hidden_copy(rng, repeat, coverage))


def is_unique(reads):
    problem = Problem(as_reads(reads), Molecules(), both_strands=True, threads=1)
    return EXACT["multibridging"](problem).verdict == "unique"
