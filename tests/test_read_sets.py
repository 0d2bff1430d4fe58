"""Reads on disk, or as pieces of others, are the same as reads in memory."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import _core
from spantig.base.dna import reverse_complement
from spantig.formats.records import Reads, Sequences, Spliced
from spantig.formats.sequences import read_reads, store_reads
from spantig.sample.recruiting import recruit

from genomes import as_reads, random_dna, revcomp
from noise import mixed, with_errors

SEEDS = st.integers(0, 2**32)


def any_bases(rng, most):
    letters = rng.choice(["ACGT", "ACGTN", "ACGT" * 9 + "N", "N"])
    return "".join(rng.choices(letters, k=rng.randint(1, most)))


@settings(max_examples=60)
@given(SEEDS, st.integers(1, 300))
def test_stored_reads_are_those_of_the_text_however_it_is_fed(tmp_path_factory, seed, chunk):
    rng, text, records = random.Random(seed), "", []
    for _ in range(rng.randint(1, 8)):
        bases = any_bases(rng, 90)
        scores = [rng.randrange(60) for _ in bases] if rng.random() < 0.6 else None
        calls = "".join(chr(33 + score) for score in scores or ())
        text += f"@r\n{bases}\n+\n{calls}\n" if scores else f">r\n{bases}\n"
        records.append((bases.encode(), bytes(scores or len(bases))))
    folder, parser = tmp_path_factory.mktemp("store"), _core.SequenceParser(_core.Keep.BASES)
    with (folder / "a").open("w+b") as first, (folder / "b").open("w+b") as second:
        store = _core.ReadStore(first.fileno(), second.fileno())
    for start in range(0, len(text), chunk):
        parser.feed(text[start : start + chunk].encode())
        parser.move_to(store)
    parser.end_file()
    parser.move_to(store)

    assert list(Reads(store, ())) == [bases for bases, _ in records]
    assert store.has_qualities == (
        "@" in [line[0] for line in text.splitlines() if line[1:] == "r"]
    )
    for number, (bases, scores) in enumerate(records):
        start, end = sorted(rng.randint(0, len(bases)) for _ in range(2))
        assert store.bases(number, start, end) == bases[start:end]
        assert store.qualities(number, start, end) == scores[start:end]


@pytest.mark.parametrize("threads", [1, 2])
def test_stored_reads_leave_no_file_and_have_a_checksum_of_each_base(rng, tmp_path, threads):
    reads = [random_dna(rng, 70_000) for _ in range(40)]
    sums = []
    for last in ("G", "N", "T", "G"):
        (tmp_path / "reads.fa").write_text(
            "".join(f">\n{read}\n" for read in [*reads, f"AC{last}"])
        )
        stored = store_reads([tmp_path / "reads.fa"], tmp_path, threads)
        sums.append(stored.checksum)
    assert list(stored) == list(read_reads([tmp_path / "reads.fa"]))
    assert [path.name for path in tmp_path.iterdir()] == ["reads.fa"]
    assert (len(set(sums)), sums[0]) == (3, sums[3])


@given(SEEDS)
def test_spliced_reads_are_their_pieces_joined(seed):
    rng = random.Random(seed)
    parts, rows, expected = [any_bases(rng, 40).encode() for _ in range(4)], [], [b""] * 3
    for read in sorted([0, 1, 2, *rng.choices(range(3), k=5)]):
        part, turned = rng.randrange(4), rng.randrange(2)
        start, end = sorted(rng.randint(0, len(parts[part])) for _ in range(2))
        rows.append((read, part, start, end, turned))
        piece = parts[part][start:end]
        expected[read] += reverse_complement(piece) if turned else piece
    reads = Spliced(Sequences.of(parts), np.array(rows))
    assert list(reads) == expected
    start, end = sorted(rng.randint(0, len(expected[1])) for _ in range(2))
    assert reads.core.bases(1, start, end) == expected[1][start:end]


@pytest.mark.parametrize("piece", [(1, 0, 1), (0, 2, 5), (0, 3, 2), (0, -1, 2)])
def test_a_piece_must_lie_in_its_read(piece):
    with pytest.raises(ValueError, match="outside its record"):
        as_reads(["ACGT"]).cut(np.array([piece]))


@settings(max_examples=30)
@given(SEEDS, st.sampled_from([0, 0.01]), st.booleans())
def test_the_reads_that_hold_a_bait_are_recruited_on_either_strand(seed, rate, is_kept):
    rng = random.Random(seed)
    genome, baits = random_dna(rng, 9000), {0: 1000, 1: 6000}
    starts = [rng.choice([0, 500, 2500, 5000, 7000]) for _ in range(12)]
    reads = [with_errors(rng, genome[start : start + 2000], *mixed(rate)) for start in starts]
    reads = as_reads([rng.choice([read, revcomp(read)]) for read in reads])
    source = _core.ReadWords(reads.core, 2) if is_kept else reads
    found = recruit(source, [genome[at : at + 1000].encode() for at in baits.values()], 2 * rate, 2)
    for own, at in zip(found, baits.values(), strict=True):
        assert own.tolist() == [n for n, start in enumerate(starts) if start <= at <= start + 1000]
