"""When its assumptions hold, `unique` means the true genome, and no contig holds a false join."""

import random
from collections import Counter
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from spantig.assemble.algorithms import EXACT

from exact_cases import READ_LENGTH, judge, trial
from genomes import cut, random_dna, revcomp

SEEDS = st.integers(0, 2**32)


@st.composite
def small_genomes(draw):
    """A few short words, again and again, between random bases."""
    rng = random.Random(draw(SEEDS))
    words = draw(st.lists(st.text("ACGT", min_size=1, max_size=10), min_size=1, max_size=3))
    copies = draw(
        st.lists(st.sampled_from([*words, *words, *map(revcomp, words)]), min_size=2, max_size=7)
    )
    parts = [copy + random_dna(rng, draw(st.integers(0, 9))) for copy in copies]
    return "".join([random_dna(rng, 12), *parts, random_dna(rng, 12)])


@settings(max_examples=400)
@given(small_genomes(), st.integers(6, 10), st.booleans(), st.booleans())
def test_from_a_read_at_every_position(genome, length, circular, both_strands):
    k = length - 2
    texts = [genome, revcomp(genome)][: 1 + both_strands]
    places = range(len(genome) if circular else len(genome) - k + 1)
    copies = Counter(cut(text, start, k) for text in texts for start in places)
    assume(sum(n == 1 for n in copies.values()) > copies.total() / 2)
    assume(circular or copies[genome[:k]] == copies[genome[-k:]] == 1)

    starts = range(len(genome) if circular else len(genome) - length + 1)
    outcome = judge(
        genome, starts, length, random.Random(1), circular=circular, both_strands=both_strands, k=k
    )
    assert not outcome.false_join
    assert not outcome.wrong_unique
    assert outcome.verdict == "unique" if outcome.theorem_holds else outcome.verdict != "incomplete"


@pytest.mark.parametrize("algorithm", EXACT)
def test_from_reads_at_random(algorithm):
    """Depth misleads once in thousands of trials, so these are the same at every run.

    Hypothesis would not do: it also draws the numbers that it finds in the imported modules.
    """
    cases = product([10, 20, 40], [False, True], range(8))
    for seed, (coverage, circular, _) in enumerate(cases, 100 * list(EXACT).index(algorithm)):
        outcome = trial(seed, coverage, circular, algorithm=algorithm)
        assert (seed, outcome.false_join, outcome.wrong_unique) == (seed, False, False)


def test_the_genome_is_rebuilt_whenever_the_theorem_says_so():
    """Copies stand apart here, so that depth can rule out a tandem array between them.

    By design, chance passes for a collapsed repeat in up to one sample in a thousand, as it does
    with seed 252. That costs a cut, and never makes a false join.
    """
    outcomes = [trial(seed, coverage=40, min_spacer=4 * READ_LENGTH) for seed in range(100, 300)]
    bridged = [outcome for outcome in outcomes if outcome.theorem_holds]
    assert len(bridged) >= 100
    assert not any(outcome.wrong_unique or outcome.false_join for outcome in bridged)
    assert [outcome.verdict for outcome in bridged if outcome.verdict != "unique"] in (
        [],
        ["incomplete"],
    )
