import json
from collections import Counter
from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pydivsufsort import divsufsort

from spantig import _core, find_repeats
from spantig.formats.tables import read_table
from spantig.limits.repeats import LISTED, repeat_statistics

from genomes import as_genome, cut, plant, revcomp, write_fasta
from twins import repeats as twin


@st.composite
def repeat_rich(draw):
    """Up to three records, spelt from a few short words and their reverse complements."""
    words = draw(st.lists(st.text("ACGT", min_size=1, max_size=5), min_size=1, max_size=3))
    word = st.sampled_from([*words, *map(revcomp, words), *"ACN"])
    record = st.lists(word, min_size=1, max_size=8).map("".join)
    return draw(st.lists(st.tuples(record, st.booleans()), min_size=1, max_size=3))


@settings(max_examples=600)
@given(repeat_rich(), st.booleans(), st.sampled_from([1, 4, 1 << 16]))
def test_repeats_agree_with_their_definitions(shapes, both_strands, padding):
    records, circular = zip(*shapes, strict=True)
    genome = replace(as_genome(records), circular=np.array(circular))
    found = repeat_statistics(genome, both_strands=both_strands, threads=1, padding=padding)
    plain = twin.statistics(records, circular, both_strands)

    assert [repeat.length for repeat in found.longest] == plain["lengths"][:LISTED]
    assert {n: c for n, c in enumerate(found.pairs_of_length) if c} == Counter(plain["lengths"])
    assert found.interleaved_length == plain["interleaved"]
    for kind in ("triple", "inverted", "shared"):
        assert getattr(found, kind).length == plain[kind]

    listed = [*found.longest, *found.interleaved, found.triple, found.inverted, found.shared]
    for length, copies in listed:
        texts = [
            (cut(records[record], start, length), reverse) for record, start, reverse in copies
        ]
        assert len({revcomp(text) if reverse else text for text, reverse in texts}) == min(
            1, length
        )
    if found.interleaved:
        (a, c), (b, d) = sorted([copy.start for copy in r.copies] for r in found.interleaved)
        assert a < b < c < d
    if copies := found.triple.copies:
        record = copies[0].record
        triple = found.triple.length, tuple(copy.start for copy in copies)
        assert triple in twin.maximal_repeats(records[record], circular[record], 3)


def test_a_64_bit_suffix_array_gives_the_same(rng):
    genome = as_genome(plant(rng, "a R b S R c S' | R d", a=90, b=70, c=50, d=30, R=40, S=30))
    text = _core.SuffixText(genome.bases, genome.offsets, genome.circular, True, 0)
    narrow, wide = (text.scan(divsufsort(text.text(), force64=f), 5, 2) for f in (False, True))
    assert wide.longest[0][0] >= 40
    for kind in ("longest", "interleaved", "triple", "inverted", "shared"):
        assert getattr(narrow, kind) == getattr(wide, kind)


def test_a_microsatellite_takes_no_quadratic_time():
    found = repeat_statistics(as_genome(["AT" * 200_000]), both_strands=True, threads=1)
    assert (found.longest[0].length, found.triple.length) == (399_998, 399_996)


def test_a_large_family_is_counted_and_not_listed():
    family = ("GATTACAGGC" * 3 + "N") * 20_000
    found = repeat_statistics(as_genome([family]), both_strands=False, threads=1)
    assert found.pairs_of_length[30] == 20_000 * 19_999 / 2
    assert found.interleaved_length == 30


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
    assert (tmp_path / "out/spectrum.svg").read_text().rstrip().endswith("</svg>")


def test_a_genome_without_repeats(tmp_path):
    result = find_repeats(write_fasta(tmp_path / "genome.fa", ["AC"]), tmp_path / "out")
    assert (result.longest_repeat, result.critical_length) == (0, 1)


def test_ecoli_536_as_in_the_paper(ecoli):
    result = find_repeats(ecoli, topology="circular")
    assert result.genome_length == 4_938_920
    assert (result.longest_repeat, result.longest_interleaved) == (3_353, 3_245)
    assert (result.longest_triple, result.longest_inverted) == (2_267, 3_757)
    assert result.critical_length == 3_758
