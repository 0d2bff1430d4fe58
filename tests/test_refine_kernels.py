"""The compiled parts of refine, against their plain twins."""

import math
import random
from collections import Counter

import numpy as np
import pysam
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import _core
from spantig.options.refine import RefineOptions
from spantig.refine.inheritance import Model, _likelihoods
from spantig.refine.linkage import Linkage, distance, format_p
from spantig.refine.markers import Markers
from spantig.refine.pairs import pool_pairs
from spantig.refine.tally import Tally, tally_alignments

from crosses import genome_of
from genomes import random_dna
from twins import cross as twin

HAPLOID = Linkage(np.array([0.5, 0, 0.5]), 0, 0)


def random_read(rng, draft, start):
    middle = rng.choice([[], [(1, 2), (0, 20)], [(2, rng.randint(1, 3)), (0, 20)]])
    read = pysam.AlignedSegment()
    read.cigartuples = [(4, 3)] * rng.randint(0, 1) + [(0, rng.randint(1, 60)), *middle]
    text, at = "", start
    for kind, size in read.cigartuples:
        text += draft[at : at + size] if kind == 0 else random_dna(rng, size * (kind != 2))
        at += size * (kind in (0, 2))
    read.query_sequence = "".join(rng.choice("ACGTN") if rng.random() < 0.04 else b for b in text)
    read.query_qualities = [rng.choice([5, 19, 20, 40, 40]) for _ in text]
    read.query_name, read.reference_id, read.reference_start = "r", 0, start
    read.flag = rng.choice([0, 0, 0, 16, 16, 0x100, 0x200, 0x400, 0x800])
    read.mapping_quality = rng.choice([0, 29, 30, 60, 60])
    return read


@pytest.mark.parametrize("seed", range(6))
def test_alleles_are_counted_as_read_by_read(tmp_path, seed):
    rng = random.Random(seed)
    # The reads straddle the end of a window, or skip whole ones.
    starts = [edge + rng.randint(-200, 100) for edge in (200, 2**18, 2**20) for _ in range(100)]
    draft = (random_dna(rng, 996) + "NNN") * 1060
    reads = [random_read(rng, draft, start) for start in sorted(starts)]
    header = {"SQ": [{"SN": "a", "LN": len(draft)}]}
    with pysam.AlignmentFile(str(tmp_path / "a.bam"), "wb", header=header) as file:
        for read in reads:
            file.write(read)
    thresholds = RefineOptions(max_read_difference=rng.choice([0.05, 0.1, 0.3]))
    tally_alignments(
        tmp_path / "a.bam", genome_of({"a": draft.encode()}), None, thresholds, tmp_path
    )

    found = Counter()
    for window in Tally(tmp_path).windows():
        for at in np.flatnonzero(window.depths).tolist():
            found[window.start + at, draft[window.start + at]] = int(window.depths[at])
    for place, allele, count, _ in np.concatenate(list(Tally(tmp_path).variants())).tolist():
        found[place, "ACTG-"[allele]] += count
        found[place, draft[place]] -= count
    assert +found == twin.count_alleles(reads, draft, thresholds)
    assert min(found.values()) >= 0


def test_pairs_give_their_inserts_or_their_places_on_two_contigs(tmp_path):
    def mate(name, contig, start, other, flag, cigar="50M", size=0, quality=60):
        line = f"{name} {flag} {contig} {start + 1} {quality} {cigar} {other} 1 {size} * *"
        return line.replace(" ", "\t") + "\n"

    # The header has the contigs in another order than the draft.
    lines = [
        *(f"@SQ\tSN:{name}\tLN:1000\n" for name in "ba"),
        mate("split", "b", 10, "a", 0x91, "40M10S", quality=0),
        mate("inward", "a", 100, "=", 0x63, size=400),
        mate("another", "a", 150, "=", 0x63, size=400),
        mate("outward", "a", 200, "=", 0x51, size=300),
        mate("duplicate", "a", 300, "b", 0x441),
        mate("lone", "a", 400, "b", 0x41),
        mate("inward", "a", 450, "=", 0x93, size=-400),
        mate("split", "a", 900, "b", 0x61, "5S45M"),
    ]
    (tmp_path / "a.sam").write_text("".join(lines))
    draft = genome_of({"a": b"A" * 1000, "b": b"C" * 1000})
    tally_alignments(tmp_path / "a.sam", draft, None, RefineOptions(), tmp_path)
    assert np.flatnonzero(Tally(tmp_path).inserts()).tolist() == [400]
    (pair,) = Tally(tmp_path).split_pairs().tolist()
    assert [own[1:] for own in pair] == [(1010, 1060, True, False), (900, 895, False, True)]

    (tmp_path / "a.sam").write_text("".join([*lines[:4], lines[5], lines[5]]))
    tally_alignments(tmp_path / "a.sam", draft, None, RefineOptions(), tmp_path)
    assert not Tally(tmp_path).inserts().any()  # most face outwards

    for name in ("mates", "inserts.npy"):  # as in a folder that the first release left
        (tmp_path / name).unlink()
    assert pool_pairs([Tally(tmp_path)], 2000) is None


@settings(max_examples=60)
@given(
    st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7), st.integers(0, 9)), max_size=20),
    st.dictionaries(st.integers(0, 7), st.integers(-5, 5), max_size=3),
)
def test_shortest_paths_are_those_that_no_step_shortens(steps, seeds):
    distances = dict(seeds)
    for _ in range(8):
        for source, target, length in steps:
            if distances.get(source, math.inf) + length < distances.get(target, math.inf):
                distances[target] = distances[source] + length
    tables = np.reshape(sorted(steps), (-1, 3)), np.reshape(list(seeds.items()), (-1, 2))
    found = _core.shortest_paths(*(own.astype(np.int64) for own in tables), 12, 100)
    assert found.tolist() == [[*own] for own in sorted(distances.items()) if own[1] <= 12]


@pytest.mark.parametrize("count", [0, 5, 300])
def test_sites_are_found_in_any_order(rng, count):
    places = sorted(rng.sample(range(1000), count))
    wanted = [*sorted(rng.choices(range(1000), k=400)), *rng.choices(range(-5, 1005), k=100)]
    found = _core.find_sites(np.array(places, np.int64), np.array(wanted))
    assert found.tolist() == [[i, places.index(x)] for i, x in enumerate(wanted) if x in places]


@settings(max_examples=40)
@given(st.lists(st.tuples(*[st.integers(0, 3)] * 3, st.integers(1, 3000)), min_size=2, max_size=5))
def test_inheritance_is_traced_as_path_by_path(rows):
    first, second, crowding, gaps = np.array(rows).T
    reads, places = (16 * first + second).astype(np.uint8)[:, None], np.cumsum(gaps)
    model = Model(np.array([0.3, 0.4, 0.3]), 1e-4, 0, 1)
    trace = model.trace(Markers(places, reads, crowding.astype(np.uint8)), np.array([0, 10**6]))
    likelihoods = _likelihoods()[crowding, trace.markers.reads[:, 0]].astype(float)

    def chances(part):
        return twin.genotype_chances(likelihoods[part], places[part], model.shares, model.rate)

    posterior, whole = chances(slice(None))
    calls = (posterior.argmax(axis=1) + 1) * (posterior.max(axis=1) > 0.85)
    assert trace.calls[:, 0].tolist() == calls.tolist()
    separated = [chances(slice(at))[1] * chances(slice(at, None))[1] for at in range(1, len(rows))]
    assert trace.apart[:-1] == pytest.approx(np.log(np.array(separated) / whole), abs=1e-4)


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(1, 3), st.integers(1, 3)), min_size=1, max_size=7))
def test_the_p_value_is_that_of_every_permutation(pairs):
    one, other = np.array(pairs, np.uint8).T
    assert 10 ** HAPLOID.log_p(one, other) == pytest.approx(twin.permutation_p(one, other))


def test_the_tail_is_exact_far_past_any_sampling():
    calls = np.resize(np.array([1, 3], np.uint8), 2000)
    log_p = HAPLOID.log_p(calls, 4 - calls)
    assert log_p == pytest.approx(math.log10(2) - math.log10(math.comb(2000, 1000)))
    assert format_p(log_p) == "9.8e-601"


def test_the_distance_ignores_phase_and_missing_calls():
    one, other = np.array([[1, 1, 3, 3, 0], [3, 3, 1, 3, 1]], np.uint8)
    # One of four progeny has recombined, which changes three of the six pairs.
    assert (distance(one, 4 - one), distance(one, other)) == (0, 0.5)
