"""The ranking against exhaustive enumeration, and the consensus against the truth."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig.formats.contig_graph import END, canonical_walk
from spantig.formats.graphs import read_graph
from spantig.pairs.indexing import index_pairs
from spantig.resolve.assembly import resolve_tangles
from spantig.resolve.evidence import gather_evidence
from spantig.resolve.pathlets import supported_walks
from spantig.resolve.piper import temperature
from spantig.resolve.tangles import split_graph
from spantig.stats.likelihood import RULED_OUT

from genomes import occurs, revcomp
from resolving import make_case
from twins.resolution import assemblies, likelihood_function

PLANS = [
    "a R b | c R d",
    "a R x R y R b",
    "a R x R' b",
    "a R R R b",
    "a R x S u R y S b",
    "a R x S b | c R y S d",
    "a R R b | c R' d",
]
SIZES = st.fixed_dictionaries(
    {name: st.sampled_from([60, 150, 240, 300, 500]) for name in "RS"}
    | {name: st.sampled_from([30, 80, 200]) for name in "xyu"}
)


def solve(case, work_limit=1):
    pairs = index_pairs([case.library], 1)
    evidence = gather_evidence(read_graph(case.graph), pairs, [case.library], 1)
    return pairs, evidence, resolve_tangles(evidence, work_limit, 1)


@pytest.mark.parametrize("plan", PLANS)
@settings(max_examples=4)
@given(sizes=SIZES, seed=st.integers(0, 1000))
def test_the_ranking_is_that_of_exhaustive_enumeration(tmp_path_factory, plan, sizes, seed):
    flanks = dict.fromkeys("abcd", 1000)
    case = make_case(tmp_path_factory.mktemp("case"), random.Random(seed), plan, sizes | flanks, 20)
    pairs, evidence, resolution = solve(case)
    (solution,), (library,), graph = resolution.solutions, evidence.libraries, evidence.graph
    reads = [pairs.index.read(number).decode() for number in range(2 * len(library.pairs))]
    # A pair within one flank is as likely under every answer.
    both = [(a, revcomp(a)) for name, a in case.parts.items() if name in flanks]
    texts = [text for own in both for text in own]
    inner = [
        (read, mate)
        for read, mate in zip(reads[::2], reads[1::2], strict=True)
        if not any(read in text and revcomp(mate) in text for text in texts)
    ]
    inserts = library.inserts
    density = dict(enumerate(inserts.density.tolist(), inserts.shortest))
    likelihood = likelihood_function(inner, density, library.rate)
    max_copies = {n: plan.count(graph.names[n]) + 1 for n in solution.tangle.segments}
    scores = {
        tuple(sorted(map(canonical_walk, walks))): likelihood(
            [graph.spell(w).decode() for w in walks]
        )
        for walks in assemblies(graph.successors, solution.tangle.ports, max_copies)
    }

    best, first = max(scores.values()), solution.answers[0]
    tie = RULED_OUT * temperature(evidence, solution.tangle)
    assert solution.complete
    assert scores[first.walks] == pytest.approx(best, abs=0.05)
    listed = {answer.walks: answer for answer in solution.answers}
    for walks, score in scores.items():
        if score > best - tie + 0.1:
            assert listed[walks].tied
            gap = listed[walks].log_likelihood - first.log_likelihood
            assert gap == pytest.approx(score - best, abs=0.1)
        elif score < best - tie - 0.1:
            assert walks not in listed or not listed[walks].tied
    assert sum(answer.posterior for answer in solution.answers) == pytest.approx(1)


@settings(max_examples=25)
@given(
    words=st.lists(st.sampled_from(["R", "R", "S", "R'", "x", "y"]), min_size=3, max_size=8),
    sizes=SIZES,
    work_limit=st.sampled_from([0.001, 1]),
    seed=st.integers(0, 1000),
)
def test_no_consensus_has_a_false_join(tmp_path_factory, words, sizes, work_limit, seed):
    plan = f"a {' '.join(words[::2])} b | c {' '.join(words[1::2])} d"
    case = make_case(tmp_path_factory.mktemp("case"), random.Random(seed), plan, sizes)
    _, evidence, resolution = solve(case, work_limit)
    for contig in resolution.consensus:
        assert occurs(contig.spell(evidence.graph).decode(), case.molecules, circular=False)
    used = {node // 2 for contig in resolution.consensus for node in contig.walk}
    assert len(used) == len(case.parts)


@pytest.mark.parametrize("plan", PLANS)
def test_required_links_drop_no_pathlet_of_the_truth(tmp_path, rng, plan):
    sizes = {"R": 150, "S": 60, "x": 80, "y": 80, "u": 80} | dict.fromkeys("abcd", 600)
    case = make_case(tmp_path, rng, plan, sizes)
    pairs, graph = index_pairs([case.library], 1), read_graph(case.graph)
    evidence = gather_evidence(graph, pairs, [case.library], 1)
    (tangle,) = (own for own in split_graph(graph, evidence.anchors) if own.branches)
    reach = evidence.libraries[0].inserts.longest

    def listed(strict):
        walks = supported_walks(evidence, tangle, reach, ([], 0), 10**6, strict=strict)
        return {walk for walk in walks if END not in walk}

    true = {w for w in listed(False) if occurs(graph.spell(w).decode(), case.molecules, False)}
    assert true
    assert true <= listed(True) <= listed(False)
