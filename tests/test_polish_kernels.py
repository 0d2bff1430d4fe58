"""The parts of polishing, each against a plain twin or its definition."""

import math
import random

import edlib
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import _core
from spantig.assemble.accuracy import Move
from spantig.base.dna import reverse_complement
from spantig.formats.records import Sequences
from spantig.formats.sequences import read_reads
from spantig.polish.changes import (
    Change,
    changed,
    changes_between,
    compatible,
    composed,
    lifted,
    smallest_changes,
)
from spantig.polish.error_model import Chances
from spantig.polish.homopolymers import BINS, SHAPE
from spantig.polish.pair_mapping import map_pairs

from twins.polishing import chance_of_read, exact_places

seeds = st.integers(0, 2**32).map(random.Random)


def dna(rng, size, letters=b"ACGT"):
    return bytes(rng.choices(letters, k=size))


def draw_changes(rng, size, count, longest=3):
    starts = (rng.randrange(size + 1) for _ in range(count))
    spans = ((start, min(size, start + rng.randint(0, longest))) for start in starts)
    return compatible([Change(0, *span, dna(rng, rng.randint(0, longest))) for span in spans])


@pytest.fixture(scope="module")
def model():
    draw = np.random.default_rng(1).random
    shapes = (1024, BINS, 4), (1024, BINS, 1), (1024, 5, BINS, 3), SHAPE, (2, BINS)
    no_motifs = np.zeros(0, np.uint8), np.zeros(0, np.int64)
    chances = Chances(*no_motifs, *map(draw, shapes), 0.3, 0.4, np.zeros(SHAPE[1]))
    return chances, _core.CallModel(*chances)


@settings(max_examples=60)
@given(seeds)
def test_a_reads_likelihood_is_the_sum_over_its_alignments(model, rng):
    text = dna(rng, rng.randint(1, 12), rng.choice([b"ACGT", b"AAAAC"]))
    read = changed(text, draw_changes(rng, len(text), 2)) or text
    qualities = [rng.randint(0, 50) for _ in read]
    found = model[1].log_likelihood(text, read, np.array(qualities, np.uint8))
    assert found == pytest.approx(math.log(chance_of_read(text, read, qualities, model[0])))


@settings(max_examples=60)
@given(seeds, st.sampled_from([1, 10, 60]))
def test_an_alignment_spells_its_read_in_about_the_fewest_edits(rng, count):
    middle, left, right = dna(rng, 600), dna(rng, 30), dna(rng, 30)
    text, read = (
        left + middle + right,
        left + changed(middle, draw_changes(rng, 600, count)) + right,
    )
    assert changed(text, changes_between(0, text, read)) == read
    edits = _core.align_read(text, read)[4][:, 2:].max(axis=1, initial=0).sum()
    assert edits <= 1.1 * edlib.align(text, read)["editDistance"] + 1


@pytest.mark.parametrize("size", [4, 30, 150, 3000])
def test_a_long_indel_is_one_change(rng, size):
    left, extra, right = dna(rng, 200), dna(rng, size), dna(rng, 200)
    short, long = left + right, left + extra + right
    assert [one.gained for one in changes_between(0, short, long)] == [size]
    assert [one.gained for one in changes_between(0, long, short)] == [-size]


@settings(max_examples=40)
@given(seeds)
def test_a_short_read_maps_to_every_copy_and_round_a_circle(rng):
    repeat = dna(rng, 150)
    parts = [dna(rng, 100), repeat, dna(rng, 100), reverse_complement(repeat), dna(rng, 100)]
    contigs, circular = [b"".join(parts), repeat + dna(rng, 90)], [False, True]
    texts = [contigs[0], reverse_complement(contigs[0]), contigs[1] * 2]
    reads = [text[rng.randrange(len(text) - 59) :][:60] for text in texts * 3]
    mates = Sequences.of([own for read in reads for own in (read, b"")])
    own = map_pairs(Sequences.of(contigs), np.array(circular), mates, 1, 0).mapping.alignments
    for number, read in enumerate(reads):
        rows = own.where(own.read == 2 * number)
        places = exact_places(read, contigs, circular)
        assert set(zip(rows.contig, rows.start, rows.reverse, strict=True)) == places
        assert set(rows.tied) == {len(places) > 1}


def test_a_mate_outside_a_repeat_picks_the_copy(rng):
    repeat, flank = dna(rng, 200), dna(rng, 300)
    contig = dna(rng, 300) + repeat + dna(rng, 3000) + flank + repeat
    mates = Sequences.of([flank[:100], reverse_complement(repeat[:100])])
    own = map_pairs(Sequences.of([contig]), np.array([False]), mates, 1).mapping.alignments
    assert (own.start.tolist(), own.tied.tolist()) == ([3500, 3800], [0, 0])


@settings(max_examples=100)
@given(seeds)
def test_two_rounds_of_changes_compose(rng):
    text = dna(rng, 40)
    first = draw_changes(rng, len(text), 5)
    middle = changed(text, first)
    second = draw_changes(rng, len(middle), 5)
    both = composed(first, second, middle)
    assert (changed(text, both), compatible(both)) == (changed(middle, second), both)


@settings(max_examples=100)
@given(seeds)
def test_a_base_that_does_not_change_is_found_again_on_the_turned_circle(rng):
    text = dna(rng, 60)
    changes = draw_changes(rng, len(text), 4)
    polished, turn = changed(text, changes), rng.randrange(40)
    turned = polished[turn:] + polished[:turn]
    strand = rng.choice([bytes, reverse_complement])
    move = Move(changes, len(text), polished, strand(turned))
    for at in range(len(text)):
        if not any(one.start - 1 <= at <= one.end for one in changes):
            start, end = move.of_given(at, at + 1)
            assert strand((move.turned * 2)[start:end]) == text[at : at + 1]
            assert lifted(np.array([at + 60]), changes, 60) == lifted(
                np.array([at]), changes, 60
            ) + len(polished)


def test_a_newton_step_solves_its_system():
    draw = np.random.default_rng(1)
    features = draw.random((40, 5)) * (draw.random((40, 5)) < 0.5)
    spreads, slope = np.array([own @ own.T for own in draw.random((40, 3, 3))]), draw.random(15)
    rows = zip(spreads, features, strict=True)
    curve = np.eye(15) + sum(np.kron(spread, np.outer(own, own)) for spread, own in rows)
    found = _core.newton_step(features, spreads, np.eye(15), slope)
    assert found == pytest.approx(np.linalg.solve(curve, slope))


def test_a_change_across_the_origin_goes_on_at_the_start():
    parts = smallest_changes(Change(0, 7, 13, b"TG"), b"TACCAG", 10)
    assert changed(b"CAGAAAATAC", sorted(parts)) == b"GAAAAT"


def test_reads_keep_their_qualities_and_those_of_fasta_are_zero(tmp_path):
    (path := tmp_path / "reads").write_text(">a\nAC\n@b\nAC\nG\n+\n+5\nI\n@c\n+\n>d\nT\n")
    reads = read_reads([path])
    assert reads.in_memory().qualities.tolist() == [0, 0, 10, 20, 40, 0]
    assert reads.cut(np.array([[1, 1, 3]])).in_memory().qualities.tolist() == [20, 40]
    path.write_text(">a\nAC\n")
    assert read_reads([path]).in_memory().qualities is None
