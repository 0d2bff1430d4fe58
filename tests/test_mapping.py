"""Reads on contigs, against where they were cut from."""

import random
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig.audit.stitching import stitched
from spantig.check.coverage import coverage_of
from spantig.check.mapping import map_reads
from spantig.tiles.settings import Settings

from genomes import as_reads, cut, random_dna, revcomp

SETTINGS = Settings(0.02, 3000, 1_000_000)
seeds = st.integers(0, 1 << 30).map(random.Random)


def mapped(contigs, circular, reads, threads=1):
    return map_reads([c.encode() for c in contigs], circular, as_reads(reads), SETTINGS, threads)


def draw_piece(rng, contigs):
    """Of the circle, contig 0, or of the linear contig."""
    contig, reverse = rng.randrange(2), rng.randrange(2)
    size = len(contigs[contig])
    start = rng.randrange(size - 400 * contig)
    length = rng.randint(400, size - start if contig else 3 * size)
    text = cut(contigs[contig], start, length)
    text = "".join(rng.choice("ACGT") if rng.random() < 0.01 else base for base in text)
    return revcomp(text) if reverse else text, (contig, start, length, reverse)


@settings(max_examples=60)
@given(seeds, st.integers(1, 2))
def test_each_part_of_a_read_maps_where_it_came_from(rng, parts):
    contigs = [random_dna(rng, rng.randint(1300, 5000)) for _ in range(2)]
    texts, truth = zip(*(draw_piece(rng, contigs) for _ in range(parts)), strict=True)
    own = mapped(contigs, [True, False], [random_dna(rng, 400).join(texts)]).alignments
    assert list(zip(own.contig, own.reverse, strict=True)) == [(n[0], n[3]) for n in truth]
    for found, end, (contig, start, length, _) in zip(own.start, own.end, truth, strict=True):
        assert (found - start + 30) % len(contigs[contig]) <= 60
        assert end - found == pytest.approx(length, abs=40)


@settings(max_examples=30)
@given(seeds)
def test_depth_and_spanning_against_plain_counts(rng):
    contigs = [random_dna(rng, rng.randint(1300, 3000)) for _ in range(2)]
    reads = [draw_piece(rng, contigs)[0] for _ in range(20)]
    mapping, threaded = (mapped(contigs, [True, False], reads, threads) for threads in (1, 3))
    assert np.array_equal(astuple(mapping.alignments), astuple(threaded.alignments))
    for own in coverage_of(mapping, np.zeros((len(reads), 2), bool)):
        spans = [np.arange(*span) % own.length for span in zip(own.start, own.end, strict=True)]
        depth = np.bincount(np.concatenate([[0], *spans]).astype(int)[1:], minlength=own.length)
        assert own.depth_at(np.arange(own.length)).tolist() == depth.tolist()
        assert own.mirror.depth_at(np.arange(own.length)).tolist() == depth[::-1].tolist()
        assert own.depth == pytest.approx(depth.mean())
        start = rng.randrange(own.length - 300)
        assert own.spanning(start, start + 300).tolist() == [
            start in span[: len(span) - 299] for span in spans
        ]


@pytest.mark.parametrize("shift", range(0, 64, 9))
def test_every_read_inside_a_repeat_is_tied_however_its_copies_are_tiled(rng, shift):
    repeat = random_dna(rng, 3000)
    contig = random_dna(rng, 500) + repeat + random_dna(rng, 500 + shift) + repeat
    reads = [repeat[start : start + 12 * 128] for start in range(0, 1400, 7)]
    assert mapped([contig], [False], reads).alignments.tied.all()


def test_a_read_inside_a_repeat_is_tied_and_a_foreign_one_maps_nowhere(rng):
    repeat, flank = random_dna(rng, 2000), random_dna(rng, 2000)
    contig = flank + repeat + random_dna(rng, 2000) + repeat
    reads = [repeat[500:1500], flank[1500:] + repeat[:1000], random_dna(rng, 1500)]
    mapping = mapped([contig], [True], reads)
    assert mapping.alignments.tied.tolist() == [1, 0]
    assert mapping.mapped.tolist() == [1000, 1500, 0]


@settings(max_examples=30)
@given(seeds)
def test_holding_is_spanning(rng):
    contigs = [random_dna(rng, rng.randint(1300, 3000)) for _ in range(2)]
    mapping = mapped(contigs, [True, False], [draw_piece(rng, contigs)[0] for _ in range(20)])
    for own in coverage_of(mapping, np.zeros((20, 2), bool)):
        start, size = rng.randrange(-500, own.length), rng.randint(1, 1200)
        expected = np.flatnonzero(own.spanning(start, start + size))
        assert np.unique(own.holding(start, start + size)).tolist() == expected.tolist()


@settings(max_examples=100)
@given(seeds, st.integers(20, 200), st.booleans(), st.booleans())
def test_a_read_with_an_indel_is_one_alignment_that_notes_it(rng, size, is_inserted, reverse):
    contig, at = random_dna(rng, 4000), rng.randint(1000, 2500)
    read = contig[300:at] + (
        random_dna(rng, size) + contig[at:] if is_inserted else contig[at + size :]
    )
    mapping = stitched(mapped([contig], [False], [revcomp(read) if reverse else read]))
    assert (mapping.alignments.start.tolist(), mapping.alignments.end.tolist()) == ([300], [4000])
    assert mapping.indels.size.sum() == pytest.approx(size if is_inserted else -size, abs=4)
    assert np.abs(mapping.indels.start - at).max() < 300
