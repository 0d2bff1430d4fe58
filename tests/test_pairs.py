"""The index of pairs against its plain twin, and the inserts that are learned from it."""

import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import InputError, PairLibrary, UsageError, _core
from spantig.extend.calibration import calibrate
from spantig.pairs import indexing
from spantig.pairs.indexing import index_pairs

from genomes import plant, random_dna, revcomp, shotgun
from mates import draw_pairs, garble, substitute, write_library
from twins import extension as twin

K = 17


def indexed(reads, threads=1):
    store = _core.PairStore()
    text = "".join(reads).encode()
    store.add(text, b"5" * len(text), np.array([len(read) for read in reads]), 0)
    return _core.PairIndex(store, K, threads)


def stored_reads(index, count):
    return [index.read(number).decode() for number in range(count)]


def small_case(seed):
    rng = random.Random(seed)
    genome = plant(rng, "a R b R' T T T R", a=60, b=40, R=45, T=rng.randint(2, 20))
    reads = [garble(rng, read, 0.01) for read in shotgun(rng, genome, 40, 16)[:100]]
    reads[0] = reads[0][:20] + "N" + reads[0][21:]
    reads[1] = reads[1][: rng.randrange(K)]
    return genome, reads[: len(reads) // 2 * 2]


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 3))
def test_depths_are_the_counts_on_both_strands(seed, threads):
    genome, reads = small_case(seed)
    index, counts = indexed(reads, threads), twin.kmer_depths(reads, K)
    text = genome + "N" + reads[5]
    ending = [text[max(0, end - K) : end] for end in range(1, len(text) + 1)]
    assert index.depths(text.encode()).tolist() == [counts[word] for word in ending]
    spectrum = {depth: 2 * n for depth, n in enumerate(index.spectrum().tolist()) if n}
    assert spectrum == Counter(counts.values())


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_every_exact_place_of_every_read_is_found(seed):
    genome, reads = small_case(seed)
    index = indexed(reads)
    index.correct_kmers(2, 1)
    expected = twin.places(stored_reads(index, len(reads)), genome)
    assert sorted(map(tuple, index.place(genome.encode()).tolist())) == sorted(expected)
    assert len(expected) > len(reads) / 2


def test_reads_in_a_scratch_file_give_what_those_in_memory_do(rng, tmp_path):
    """They fill several blocks, one of which has reads of both libraries."""
    genome = random_dna(rng, 6000)
    reads = [garble(rng, read, 0.01) for read in shotgun(rng, genome, 41, 70)][:10_000]
    with (tmp_path / "calls").open("w+b") as file:
        store = _core.PairStore(file.fileno())
    for library, own in enumerate((reads[:5002], reads[5002:])):
        text = "".join(own).encode()
        store.add(text, b"5" * len(text), np.array([len(read) for read in own]), library)
    assert (tmp_path / "calls").stat().st_size > 8000 * 41
    spilled, held = _core.PairIndex(store, K, 3), indexed(reads)
    spilled.correct_kmers(6, 3)
    held.correct_kmers(6, 1)
    assert stored_reads(spilled, len(reads)) == stored_reads(held, len(reads))
    assert spilled.place(genome.encode()).tolist() == held.place(genome.encode()).tolist()
    assert len(held.place(genome.encode())) > 0.9 * len(reads)


def test_a_scratch_file_that_takes_nothing_is_explained(rng, tmp_path, monkeypatch):
    library = write_library(tmp_path / "a", draw_pairs(rng, random_dna(rng, 15_000), 300, 30))
    monkeypatch.setattr(indexing, "TemporaryFile", lambda prefix: library.first.open("rb"))
    with pytest.raises(UsageError, match=r"cannot hold the reads.*TMPDIR"):
        index_pairs([library], 1)


def shares_an_error(index, read, truth):
    """Whether a wrong K-mer of the read occurs in another read too."""
    ends = np.flatnonzero(index.depths(read.encode()) > 1) + 1
    return any(read[end - K : end] != truth[end - K : end] for end in ends)


def test_errors_are_corrected_but_the_variant_of_a_copy_stays(rng):
    """An error that several reads share looks like a variant at low depth, and may stay.

    So 98% of all reads is the mean and no bound: over 100 seeds, 98.1% came out right, with a
    standard deviation of 0.5%, and 37 seeds fell short. Of the reads that share no error, 99.95%
    came out right, and 99.7% at the worst seed.
    """
    repeat = random_dna(rng, 300)
    copies = [repeat, repeat, repeat, substitute(repeat, 150)]
    genome = "".join(copy + random_dna(rng, 400) for copy in copies)
    truths = shotgun(rng, genome, 70, 40)
    reads = [garble(rng, read, 0.01) for read in truths]
    reads[0] = truths[0][:30] + truths[0][31:]
    index = indexed(reads)
    unshared = [n for n in range(1, len(reads)) if not shares_an_error(index, reads[n], truths[n])]
    index.correct_kmers(6, 1)
    after = stored_reads(index, len(reads))
    assert sum(map(str.__eq__, reads, truths)) < 0.6 * len(reads)
    assert sum(map(str.__eq__, after, truths)) > 0.96 * len(reads)
    assert sum(after[n] == truths[n] for n in unshared) > 0.995 * len(unshared) > 0.8 * len(reads)
    assert len(after[0]) == 69
    assert after[0] in truths[0]
    word = copies[3][140:160]
    with_variant = [n for n, read in enumerate(truths) if word in read or revcomp(word) in read]
    assert sum(after[n] == truths[n] for n in with_variant) > 0.9 * len(with_variant) > 0


def test_depth_and_genome_size_come_from_the_spectrum(rng, tmp_path):
    pairs = draw_pairs(rng, random_dna(rng, 10_000), 300, 30, 45, errors=0.005, circular=True)
    found = index_pairs([write_library(tmp_path / "a", pairs)], 1)
    assert found.unit_depth == pytest.approx(45 * 51 / 75 * 0.995**25, rel=0.05)
    assert found.genome_size == pytest.approx(10_000, rel=0.05)


@pytest.mark.parametrize("outward", [False, True])
def test_inserts_longer_than_any_unitig_are_learned(rng, tmp_path, outward):
    repeat = random_dna(rng, 40)
    genome = "".join(random_dna(rng, 1200) + repeat for _ in range(16))
    far = draw_pairs(rng, genome, 2500, 250, 10, outward=outward)
    far += [[one[0], other[1]] for one, other in zip(far[:60], far[60:], strict=False)]  # chimeras
    libraries = [
        write_library(tmp_path / "near", draw_pairs(rng, genome, 300, 30)),
        write_library(tmp_path / "far", far),
    ]
    near, far = calibrate(index_pairs(libraries, 1), libraries)
    assert (near.orientation, far.orientation) == ("inward", "outward" if outward else "inward")
    assert (near.mean, far.mean) == pytest.approx((300, 2500), rel=0.02)
    assert (near.sd, far.sd) == pytest.approx((30, 250), rel=0.2)


def test_given_inserts_override_the_learned(rng, tmp_path):
    pairs = draw_pairs(rng, random_dna(rng, 5000), 300, 30)
    libraries = [write_library(tmp_path / "a", pairs, insert_size=310, insert_sd=50)]
    [found] = calibrate(index_pairs(libraries, 1), libraries)
    assert (found.orientation, found.mean, found.sd) == ("inward", 310, 50)


def test_unusable_libraries_are_refused(tmp_path):
    library = write_library(tmp_path / "a", [["ACGTACGTAC", "GGGTACGTAC"]])
    with pytest.raises(InputError, match="the longest read has 10 bases"):
        index_pairs([library], 1)
    with pytest.raises(InputError, match="given as its own mate"):
        index_pairs([PairLibrary(library.first, library.first)], 1)
    with pytest.raises(UsageError, match="--insert-sd"):
        PairLibrary("a", "b", insert_size=300, insert_sd=400)
