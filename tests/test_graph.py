"""The graph kernels against their plain twins."""

from collections import Counter, defaultdict
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spantig import _core
from spantig.base.dna import canonical
from spantig.graph.layout import Layout

from genomes import as_reads, revcomp


def windows(text, size):
    found = (text[start : start + size] for start in range(len(text) - size + 1))
    return [window for window in found if "N" not in window]


@st.composite
def overlapping_reads(draw):
    words = draw(st.lists(st.text("ACGT", min_size=1, max_size=24), min_size=1, max_size=3))
    word = st.sampled_from([*words, *map(revcomp, words), "A", "N"])
    return draw(
        st.lists(st.lists(word, min_size=1, max_size=6).map("".join), min_size=1, max_size=6)
    )


@given(overlapping_reads(), st.sampled_from([1, 3, 5, 9, 35, 65]), st.booleans())
def test_the_graph_is_the_condensed_kmer_graph(reads, k, both_strands):
    packed = as_reads(reads)
    graph = _core.SequenceGraph(_core.ThreadedReads(packed.core, k, both_strands, 2))
    layout = Layout(graph)
    text = [graph.spell(node).decode() for node in range(layout.size)]
    used = both_strands | ~layout.reversed
    texts = [*reads, *(revcomp(read) for read in reads if both_strands)]

    kmers = Counter(kmer for node in np.flatnonzero(used) for kmer in windows(text[node], k))
    assert kmers == Counter({kmer for read in texts for kmer in windows(read, k)})
    steps = {step for node in np.flatnonzero(used) for step in windows(text[node], k + 1)}
    for source, target in zip(layout.source, layout.target, strict=True):
        assert source == target or layout.out_degree[source] + layout.in_degree[target] > 2
        if used[source]:
            steps.add(text[source][-k:] + text[target][k - 1])
    assert steps == {step for read in texts for step in windows(read, k + 1)}


@given(st.text("ACG", min_size=1, max_size=12))
def test_a_circle_starts_at_its_least_rotation(circle):
    rotations = [circle[i:] + circle[:i] for i in range(len(circle))]
    assert canonical(circle.encode(), circular=True, both_strands=False).decode() == min(rotations)


ARC = st.tuples(st.integers(0, 2), st.integers(0, 2), st.integers(0, 1), st.integers(-4, 6))


@given(st.lists(ARC, min_size=1, max_size=6), st.sampled_from([0.5, 3.5]))
def test_a_circulation_and_its_rivals_agree_with_trying_every_flow(drawn, margin):
    arcs = [(source, target, least, 2) for source, target, least, _ in drawn]
    costs = np.array([arc[3] for arc in drawn], float)

    def balanced(flows):
        net = defaultdict(int)
        for (source, target, *_), flow in zip(arcs, flows, strict=True):
            net[source] -= flow
            net[target] += flow
        return not any(net.values())

    allowed = np.array(list(filter(balanced, product(*(range(a[2], 3) for a in arcs)))))
    if not len(allowed):
        with pytest.raises(ValueError, match="no circulation"):
            _core.solve_circulation(np.array(arcs), costs, len(arcs), margin)
        return
    flow, rises, falls = _core.solve_circulation(np.array(arcs), costs, len(arcs), margin).T
    assert balanced(flow)
    assert flow @ costs == (allowed @ costs).min()
    rivals = allowed[allowed @ costs < flow @ costs + margin]
    assert rises.tolist() == (rivals.max(axis=0) > flow).tolist()
    assert falls.tolist() == (rivals.min(axis=0) < flow).tolist()
