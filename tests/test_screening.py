"""Setting aside adapters, junk and fold-backs, and thinning what is left."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import _core
from spantig.sample.adapters import find_adapters
from spantig.sample.screening import screen_reads
from spantig.sample.thinning import thin_reads

from genomes import as_reads, random_dna, revcomp, shotgun
from noise import mixed, noisy_reads

seeds = st.integers(0, 1 << 30).map(random.Random)


def misread(rng, text, rate):
    return "".join(rng.choice(["", *"ACGT", b * 2]) if rng.random() < rate else b for b in text)


def plain_is_low_complexity(text):
    def is_periodic(window):
        words = [window[at : at + 6] for at in range(len(window) - 5)]
        again = sum(word in words[max(0, at - 12) : at] for at, word in enumerate(words))
        return 5 * again > len(window)

    count = -(-len(text) // 100)
    windows = [text[len(text) * n // count : len(text) * (n + 1) // count] for n in range(count)]
    return sum(not is_periodic(own) for own in windows) <= count // 10 + 2 * (count > 4)


@given(seeds, st.integers(1, 15), st.integers(1, 1500), st.integers(0, 400), st.floats(0, 0.4))
def test_low_complexity_against_its_twin(rng, period, repeated, other, rate):
    text = misread(rng, (random_dna(rng, period) * repeated)[:repeated], rate) + "A"
    text += random_dna(rng, other)
    assert _core.is_low_complexity(as_reads([text]).in_memory().bases) == plain_is_low_complexity(
        text
    )


@settings(max_examples=30)
@given(seeds, st.integers(22, 90), st.sampled_from([0.01, 0.04]), st.sampled_from([0.3, 1]))
def test_any_adapter_is_learned_and_trimmed(rng, length, rate, share):
    adapter, inserts = random_dna(rng, length), shotgun(rng, random_dna(rng, 50_000), 800, 5)
    has = np.array([rng.random() < share for _ in inserts])
    reads = [
        misread(rng, adapter, rate) * int(h) + own for own, h in zip(inserts, has, strict=True)
    ]
    screened = screen_reads(as_reads(reads), 1)
    assert screened.source.tolist() == list(range(len(reads)))
    assert (screened.reads.lengths[~has] == 800).mean() >= 0.98 if share < 1 else has.all()
    assert (np.abs(screened.reads.lengths[has] - 800) <= 5).mean() > 0.8
    assert screened.with_adapters == pytest.approx(has.sum(), rel=0.2)


def test_a_read_is_split_at_an_adapter_inside_it(rng):
    adapter, inserts = random_dna(rng, 40), shotgun(rng, random_dna(rng, 50_000), 800, 5)
    reads = [adapter + own for own in inserts]
    screened = screen_reads(as_reads([reads[0] + reads[1], *reads[2:]]), 2)
    assert [own.decode() for own in screened.reads][:2] == inserts[:2]
    assert screened.source[:3].tolist() == [0, 0, 1]


@pytest.mark.parametrize("kind", ["circle", "linear", "amplicon", "inverted ends"])
def test_the_end_of_a_molecule_is_no_adapter(rng, kind):
    text = random_dna(rng, 3000)
    text += revcomp(text[:100]) * (kind == "inverted ends")
    starts = {"circle": range(0, 2000, 10), "linear": [0, 0, *range(0, 2000, 400)] * 30}
    reads = [text[at : at + 1000] for at in starts.get(kind, [])] or [text, revcomp(text)] * 50
    assert find_adapters(as_reads([misread(rng, own, 0.02) for own in reads])) == []


@settings(max_examples=50)
@given(seeds, st.integers(300, 1500), st.booleans())
def test_a_read_that_folds_back_keeps_its_longer_arm(rng, arm, turned):
    text = random_dna(rng, 2000)
    read = text + misread(rng, revcomp(text)[:arm], 0.03)
    screened = screen_reads(as_reads([revcomp(read) if turned else read]), 1)
    assert screened.reads.lengths.tolist() == [pytest.approx(2000, abs=5)]
    assert screened.folded.tolist() == [[turned, not turned]]
    assert screened.fold_backs.tolist() == [0]


def test_inverted_repeats_and_microsatellites_in_a_genome_are_kept(rng):
    unit, flank = random_dna(rng, 700), random_dna(rng, 600)
    reads = as_reads([unit + random_dna(rng, 300) + revcomp(unit), flank + "CA" * 400])
    assert screen_reads(reads, 1).reads is reads


@pytest.mark.parametrize("unit", ["A", "GT", "TTA", "ACGGT"])
def test_junk_is_set_aside(rng, unit):
    screened = screen_reads(as_reads([misread(rng, unit * 900, 0.08), random_dna(rng, 900)]), 1)
    assert (screened.junk, screened.source.tolist(), len(screened.set_aside)) == (1, [1], 1)


@pytest.mark.parametrize(
    ("depths", "kept"),
    [
        ((40, 80), (40, 80)),
        ((300, 15), (60, 15)),
        ((300, 900), (60, 180)),
        ((30, 3000), (30, 360)),
    ],
)
def test_thinning_goes_by_the_depth_of_each_replicon(rng, depths, kept):
    sizes = 30_000, 2500
    parts = [
        noisy_reads(rng, random_dna(rng, size), 1200, depth, mixed(0.02))
        for size, depth in zip(sizes, depths, strict=True)
    ]
    reads = as_reads(parts[0] + parts[1])
    numbers = thin_reads(reads, 0.02, 1).kept
    bases = np.bincount(numbers >= len(parts[0]), reads.lengths[numbers])
    assert (kept <= 1.05 * bases / sizes).all()
    assert (bases / sizes <= 1.6 * np.array(kept)).all()
    assert numbers.tolist() == thin_reads(reads, 0.02, 3).kept.tolist()
