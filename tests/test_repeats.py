import json
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from spantig import find_repeats
from spantig.formats.tables import read_table
from spantig.repeats.exact import expected_pairs, repeat_statistics

from genomes import as_genome, cut, random_dna, revcomp, write_fasta
from twins import repeats as twin


def counts(of_length):
    return {length: count for length, count in enumerate(of_length) if count}


@st.composite
def repeat_rich(draw):
    """Up to three records, spelt from a few short words and their reverse complements."""
    words = draw(st.lists(st.text("ACGT", min_size=1, max_size=5), min_size=1, max_size=3))
    word = st.sampled_from([*words, *map(revcomp, words), *"ACN"])
    record = st.lists(word, min_size=1, max_size=8).map("".join)
    return draw(st.lists(st.tuples(record, st.booleans()), min_size=1, max_size=3))


@st.composite
def long_words(draw):
    """The same, with repeats that are longer than a sorting key."""
    rng = random.Random(draw(st.integers(0, 2**32)))
    words = [random_dna(rng, rng.choice([1, 2, 3])) * 18, random_dna(rng, rng.randint(25, 40))]
    word = st.sampled_from([*words, *map(revcomp, words), "C", "N"])
    record = st.lists(word, min_size=1, max_size=3).map(lambda parts: "".join(parts)[:80])
    return draw(st.lists(st.tuples(record, st.booleans()), min_size=1, max_size=2))


def check_against_the_definitions(shapes, both_strands, kept):
    records, circular = zip(*shapes, strict=True)
    genome = replace(as_genome(records), circular=np.array(circular))
    found = repeat_statistics(genome, both_strands=both_strands, threads=2, suffixes_kept=kept)
    plain, longest = twin.statistics(records, circular, both_strands), found.longest

    assert counts(found.pairs_of_length) == Counter(pair[0] for pair in plain["pairs"])
    assert counts(found.triples_of_length) == plain["triples"]
    assert {(m, n): count for m, n, count in found.interleaved_counts().tolist()} == {
        key: count for key, count in plain["interleaved"].items() if key[1] >= found.direct_from
    }
    for listed, min_length in ((found.direct, found.direct_from), (found.pairs, found.pairs_from)):
        direct = listed[listed.is_direct & (listed.length >= min_length)].table[:, [0, 1, 2, 4]]
        expected = sorted(pair for pair in plain["pairs"] if pair[0] >= min_length)
        assert sorted(map(tuple, direct.tolist())) == expected
    assert longest.repeat.length == max((pair[0] for pair in plain["pairs"]), default=0)
    assert longest.interleaved_length == max((n for _, n in plain["interleaved"]), default=0)
    assert longest.triple.length == max(plain["triples"], default=0)
    assert (longest.inverted.length, longest.shared.length) == (plain["inverted"], plain["shared"])

    others = [*longest.interleaved, longest.triple, longest.inverted, longest.shared]
    for length, copies in [*found.pairs.repeats(), *others]:
        texts = [(cut(records[record], start, length), turned) for record, start, turned in copies]
        assert len({revcomp(text) if turned else text for text, turned in texts}) == min(1, length)
    if longest.interleaved:
        (a, c), (b, d) = sorted([copy.start for copy in r.copies] for r in longest.interleaved)
        assert a < b < c < d
    if copies := longest.triple.copies:
        record = copies[0].record
        triple = longest.triple.length, tuple(sorted(copy.start for copy in copies))
        assert triple in twin.maximal_repeats(records[record], circular[record], 3)


@settings(max_examples=500)
@given(repeat_rich(), st.booleans(), st.sampled_from([4, 16, None]))
@example([("AT", True), ("ATA", False)], True, 4)
def test_repeats_agree_with_their_definitions(shapes, both_strands, kept):
    check_against_the_definitions(shapes, both_strands, kept)


@settings(max_examples=30)
@given(long_words(), st.booleans(), st.sampled_from([16, None]))
def test_so_do_long_ones(shapes, both_strands, kept):
    check_against_the_definitions(shapes, both_strands, kept)


@pytest.mark.parametrize("seed", range(3))
def test_large_buckets_give_what_counting_words_gives(seed):
    """Few suffixes are kept, so most are dropped unsorted. Two bases fill the buckets."""
    rng = random.Random(seed)
    words = [random_dna(rng, size) for size in (12, 28, 29, 30, 45, 70)]
    words += [*map(revcomp, words), "A" * 40]

    def piece():
        return rng.choice(words) + "".join(rng.choices("AT", k=rng.randint(0, 150)))

    records = ["".join(piece() for _ in range(count)) for count in (70, 3, 40)]
    records[0] = records[0][:5000] + "N" + records[0][5000:]
    few, every = (
        repeat_statistics(as_genome(records), both_strands=True, threads=1, suffixes_kept=kept)
        for kept in (200, 10**6)
    )
    assert few.longest.critical_length == every.longest.critical_length
    assert (few.longest.inverted, few.longest.shared) == (
        every.longest.inverted,
        every.longest.shared,
    )
    listed = (own.pairs.table[own.pairs.length >= few.pairs_from].tolist() for own in (few, every))
    assert next(listed) == next(listed)
    assert few.pairs_of_length[1:41].tolist() == twin.counted_by_words(records, 2, 40)
    assert few.triples_of_length[1:41].tolist() == twin.counted_by_words(records, 3, 40)


def test_random_sequence_has_the_expected_spectrum(rng):
    genome = as_genome(["".join(rng.choices("ACGT", [4, 1, 1, 4], k=100_000))])
    found = repeat_statistics(genome, both_strands=False, threads=1)
    lengths = np.arange(1, 13)
    assert found.pairs_of_length[lengths] == pytest.approx(
        expected_pairs(genome, lengths), rel=0.05
    )


def test_a_microsatellite_takes_no_quadratic_time():
    found = repeat_statistics(as_genome(["AT" * 500_000]), both_strands=True, threads=1).longest
    assert (found.repeat.length, found.triple.length) == (999_998, 999_996)


def test_nor_does_a_satellite_array(rng, tmp_path):
    unit = random_dna(rng, 171)
    changed = (unit[:i] + "N" + unit[i + 1 :] for i in rng.choices(range(171), k=50))
    array = "".join(odd + unit * 100 for odd in changed)
    result = find_repeats(write_fasta(tmp_path / "array.fa", [array]), tmp_path / "out")
    assert 17_100 <= result.longest_repeat < result.longest_flanked_repeat


def test_a_large_family_is_counted_and_not_listed():
    family = ("GATTACAGGC" * 3 + "N") * 20_000
    found = repeat_statistics(as_genome([family]), both_strands=False, threads=1)
    assert found.pairs_of_length[30] == 20_000 * 19_999 / 2
    assert found.triples_of_length[30] == 20_000 * 19_999 * 19_998 / 6
    assert (found.longest.interleaved_length, found.direct_from) == (30, 31)


def test_the_files(tmp_path):
    repeat = "GATTACAGGCTTAACCGGTATGCA"
    genome = tmp_path / "genome.fa"
    genome.write_text(f">=1+1 circular=true\n{repeat[10:]}CN{repeat}GN{repeat[:10]}\n")
    result = find_repeats(genome, tmp_path / "out", strands="forward")
    assert (result.longest_repeat, result.longest_inverted) == (24, None)

    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert list(summary)[:4] == ["format", "version", "parameters", "inputs"]
    assert (summary["format"], summary["longest_inverted"]) == (1, None)
    rows = [row for row in read_table(tmp_path / "out/repeats.tsv") if row["kind"] == "repeat"][:2]
    assert [(r["record"], r["start"], r["end"]) for r in rows] == [
        ("=1+1", "16", "40"),
        ("=1+1", "42", "66"),
    ]
    assert "\t'=1+1\t" in (tmp_path / "out/repeats.tsv").read_text()
    track = [line.split("\t") for line in (tmp_path / "out/repeats.bed").read_text().splitlines()]
    named = [row[:3] for row in track if row[3] == f"repeat_{rows[0]['repeat']}"]
    assert named == [["=1+1", "0", "14"], ["=1+1", "16", "40"], ["=1+1", "42", "52"]]
    for name in ("spectrum.svg", "flanked.svg"):
        assert (tmp_path / "out" / name).read_text().rstrip().endswith("</svg>")


def test_a_genome_without_repeats(tmp_path):
    result = find_repeats(write_fasta(tmp_path / "genome.fa", ["AC"]), tmp_path / "out")
    assert (result.longest_repeat, result.critical_length) == (0, 1)


def test_ecoli_536_as_in_the_paper(ecoli):
    result = find_repeats(ecoli, topology="circular")
    assert result.genome_length == 4_938_920
    assert (result.longest_repeat, result.longest_interleaved) == (3_353, 3_245)
    assert (result.longest_triple, result.longest_inverted) == (2_267, 3_757)
    assert result.critical_length == 3_758
