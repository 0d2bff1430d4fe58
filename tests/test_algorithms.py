"""What sets the four exact algorithms apart."""

import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from spantig import _core
from spantig.assemble.algorithms import EXACT
from spantig.graph.layout import Layout

from assembling import FLANKS, L, assemble
from genomes import as_reads, cut, plant, reads_at
from twins import greedy as twin

K = 9


@pytest.mark.parametrize(
    ("plan", "length", "succeeding"),
    [
        ("a R b R", 40, {"greedy", "debruijn", "simplebridging", "multibridging"}),
        ("a X b X", 0, {"debruijn", "simplebridging", "multibridging"}),
        ("R a X b R c X d", 150, {"simplebridging", "multibridging"}),
        ("R a R b R c", 150, {"greedy", "multibridging"}),
        ("R a R b R c X d X", 150, {"multibridging"}),
    ],
)
def test_each_resolves_the_repeats_that_the_paper_says(rng, plan, length, succeeding):
    """X is longer than a read. One hole keeps K at 100 or less, so only bridging resolves R."""
    genome = plant(rng, f"h {plan}", h=1000, R=length, X=500, **FLANKS)
    starts = [s for s in rng.choices(range(len(genome)), k=len(genome) // 3) if not 300 < s < 400]
    reads = reads_at(rng, genome, starts, L)
    verdicts = {name: assemble(reads, [genome], algorithm=name).verdict for name in EXACT}
    assert verdicts == {name: "unique" if name in succeeding else "ambiguous" for name in EXACT}


def threaded_reads(seed):
    rng = random.Random(seed)
    genome = plant(rng, "a R b S c R d S R", R=rng.randint(10, 40), S=25, a=60, b=30, c=45, d=20)
    reads = [cut(genome, rng.randrange(len(genome)), rng.randint(25, 50)) for _ in range(45)]
    packed = as_reads(reads)
    return reads, _core.ThreadedReads(packed.core, K, False, 1)


@settings(max_examples=60)
@given(st.integers(0, 2**32))
def test_best_overlaps_are_those_of_the_strings(seed):
    reads, threaded = threaded_reads(seed)
    outer = twin.outermost(reads)
    best = [max(twin.overlap(a, b) for b in outer) for a in outer]
    best += [max(twin.overlap(a, b) for a in outer) for b in outer]
    assert sorted(threaded.best_overlaps()) == sorted(max(0, bases - K + 1) for bases in best)


@settings(max_examples=60)
@given(st.integers(0, 2**32))
def test_greedy_takes_the_ways_that_it_takes_on_strings(seed):
    reads, threaded = threaded_reads(seed)
    plain = twin.tours(reads, K)
    assume(plain)
    graph, tours = _core.SequenceGraph(threaded), _core.GreedyTours(threaded)
    layout = Layout(graph)
    for node in (layout.is_x & ~layout.reversed).nonzero()[0]:
        crossing = graph.crossing(node)
        before = [graph.spell(layout.source[edge]).decode()[-K] for edge in crossing.in_edges]
        after = [graph.spell(layout.target[edge]).decode()[K - 1] for edge in crossing.out_edges]
        ways = [a + graph.spell(node).decode() + b for a in before for b in after]
        assert graph.paths_taken(node, tours) == [any(way in t for t in plain) for way in ways]
