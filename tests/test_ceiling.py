"""Repeats and their other arrangements against plain twins, and the ceiling of PDR."""

import random
from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import UsageError, assemble_reads, evaluate_assemblies
from spantig.assemble.contigs import Contig
from spantig.audit.arrangements import find_rivals
from spantig.audit.ceiling import best_assembly
from spantig.audit.copies import Pair, Stretch, find_pairs

from genomes import (
    as_genome,
    as_reads,
    cut,
    plant,
    random_dna,
    reads_at,
    revcomp,
    shotgun,
    write_fasta,
)

seeds = st.integers(0, 1 << 30).map(random.Random)


@settings(max_examples=40)
@given(seeds, st.booleans())
def test_exact_copies_are_the_maximal_matches(rng, circular):
    plan = " ".join(f"{flank} R{rng.choice(['', chr(39)])}" for flank in "abc")
    text = plant(rng, plan, a=90, b=90, c=90, R=rng.randint(30, 80))
    text = cut(text, rng.randrange(len(text)), len(text))
    found = find_pairs([Contig(text.encode(), circular, 0)], 25, exact=True)

    def windows(stretch):
        return [start % len(text) for start in range(stretch.start, stretch.end - 24)]

    matched = {
        frozenset(both)
        for one, other, reverse in found
        for both in zip(windows(one), windows(other)[:: -1 if reverse else 1], strict=True)
    }
    words = [cut(text, start, 25) for start in range(len(text) - 24 * (not circular))]
    words = [min(word, revcomp(word)) for word in words]
    assert matched == {
        frozenset((a, b)) for a, b in combinations(range(len(words)), 2) if words[a] == words[b]
    }


def spellings(tokens):
    """Each linear molecule that has the same neighbouring tokens: the Euler paths, one by one."""

    def turned(token):
        return token[0], -token[1]

    def walk(path, left):
        yield from [tuple(path)] * (not left)
        for a, b in left:
            for first, second in ((a, b), (turned(b), turned(a))):
                yield from walk([*path, second], left - {(a, b)}) if first == path[-1] else ()

    return set(walk(tokens[:1], set(pairwise(tokens))))


@given(st.lists(st.tuples(st.sampled_from("RS"), st.sampled_from([1, 1, 1, -1])), max_size=5))
def test_a_pair_has_a_rival_just_if_another_molecule_has_the_same_reads(copies):
    tokens = [(0, 1), *(token for n, copy in enumerate(copies, 1) for token in (copy, (n, 1)))]
    places = [Stretch(0, 100 + 200 * n, 200 + 200 * n) for n in range(len(copies))]
    pairs = [
        Pair(places[a], places[b], copies[a] != copies[b])
        for a, b in combinations(range(len(copies)), 2)
        if copies[a][0] == copies[b][0]
    ]
    rivals = find_rivals(pairs, [Contig(b"A" * 100 * len(tokens), False, 0)], 0)
    assert bool(set(rivals) - {"excision"}) == (len(spellings(tokens)) > 1)


@pytest.mark.parametrize(
    ("plan", "length", "lengths"),
    [
        ("a R b R' c", 1000, [2600, 2600, 3200]),
        ("a R b R c", 1000, [6400]),
        ("a R b R' c", 1300, [6400]),
    ],
)
def test_the_best_assembly_stops_only_where_the_reads_leave_a_choice(rng, plan, length, lengths):
    genome = plant(rng, plan, a=1600, b=1200, c=1600, R=1000)
    reads = reads_at(
        rng, genome, [*range(0, len(genome) - length, 50), len(genome) - length], length
    )
    best = best_assembly(as_genome([genome]), as_reads(reads), 1)
    assert sorted(best.lengths.tolist()) == pytest.approx(lengths, abs=10)


def test_a_gap_in_the_reads_opens_a_circle(rng):
    genome = random_dna(rng, 6000)
    reads = [cut(genome, start, 800) for start in range(2000, 7000, 100)]
    best = best_assembly(as_genome([genome], circular=True), as_reads(reads), 1)
    assert ([text.decode() for text in best], best.circular[0]) == (
        [cut(genome, 2000, 5700)],
        False,
    )


def test_multibridging_comes_close_to_the_ceiling(tmp_path, rng):
    genome = plant(rng, "a R b S c R d S e", R=320, S=310, **dict.fromkeys("abcde", 30_000))
    reads = write_fasta(tmp_path / "reads.fa", shotgun(rng, genome, 300, 20))
    assemble_reads(reads, tmp_path, threads=1)
    true = write_fasta(tmp_path / "true.fa", [genome], "circular=true")
    options = {"reads": reads, "quast": False, "nucmer": False, "threads": 1}
    given = tmp_path / "assembly.fasta", tmp_path / "evaluated"
    (row,) = evaluate_assemblies(*given, reference=true, **options).assemblies
    assert row["pdr"] <= row["pdr_ceiling"] < min(0.5, row["pdr"] + 0.01)
    with pytest.raises(UsageError, match="needs a reference"):
        evaluate_assemblies(*given, **options)
