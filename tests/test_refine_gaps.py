"""Orienting pieces and sizing gaps, by the progeny's pairs and by the draft's graph."""

import random
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from spantig import InputError, _core, refine_draft
from spantig.formats.sequences import read_genome, write_genome
from spantig.formats.tables import read_table
from spantig.options.refine import RefineOptions
from spantig.refine.counts import counts_of_variants
from spantig.refine.pairs import Inserts, SplitPairs
from spantig.refine.read_breaks import ReadSupport
from spantig.simulate.draft import DraftPiece
from spantig.stages.progeny import Progeny
from spantig.stages.refine import refine_by

from crosses import Cross, genome_of, read_agp, rebuilt, texts_of
from genomes import random_dna, revcomp

SIZES = {"A": 60_000, "B": 60_000, "C": 60_000, "D": 60_000, "p": 2500, "R": 3000, "S": 1500}
READ, DEPTH = 100, 40


class Chromosome:
    """`plan` names its stretches: `p` has no crossover, and R and S are repeats. A ' reverses one,
    and a number is so many bases that the draft lacks. The draft has each stretch once."""

    def __init__(self, plan, seed=1, reverse="", overlap=0):
        rng = random.Random(seed)
        texts = {name: random_dna(rng, size) for name, size in SIZES.items()}
        words = plan.split()
        spelt = [random_dna(rng, int(word)) if word.isdigit() else texts[word[0]] for word in words]
        spelt = [
            revcomp(own) if "'" in word else own for word, own in zip(words, spelt, strict=True)
        ]
        starts = np.cumsum([0, *map(len, spelt)]).tolist()
        self.stretches = [(word, *own) for word, own in zip(words, pairwise(starts), strict=True)]
        self.text = "".join(spelt)
        self.cross = cross = Cross.of(genome_of({"c": self.text.encode()}), 40, seed, cm=1000)
        first = {own[0][0]: own for own in reversed(self.stretches) if not own[0].isdigit()}
        self.names = sorted(first)
        cross.contigs = [
            [DraftPiece(0, start, end + overlap * (word == "A"), word in reverse)]
            for word, start, end in map(first.get, self.names)
        ]
        places = cross.snps.places
        for word, start, end in self.stretches:
            if word == "p":
                for own in cross.children:
                    own[:, (start <= places) & (places < end)] = own[:, places >= start][:, :1]
        self.reads = cross.reads(5)
        for word, start, end in self.stretches:
            if word[0] in "RS":
                self.reads[(start <= places) & (places < end + overlap)] = 0
        self.draft = replace(cross.draft, names=self.names)

    def pairs(self):
        """As an aligner would place them: a read goes to the contig that has its middle."""
        random, draft = np.random.default_rng(1), self.draft
        count = len(self.text) * DEPTH // (2 * READ)
        sizes = random.normal(450, 45, count).astype(int)
        outers = random.integers(len(self.text) - 700, size=count)[:, None] + np.outer(
            sizes, [0, 1]
        )
        middles, mates = outers + np.array([1, -1]) * READ // 2, np.full((3, count, 2), -1)
        for word, start, end in self.stretches:
            if not word.isdigit():
                number = self.names.index(word[0])
                is_turned = ("'" in word) != self.cross.contigs[number][0].reverse
                inside = (start <= middles) & (middles < end)
                places = (end - outers if is_turned else outers - start) + draft.offsets[number]
                own = np.broadcast_arrays(number, places, [is_turned, not is_turned])
                mates[:, inside] = np.array(own)[:, inside]
        contigs, outers, reverse = mates[:, (mates[0] >= 0).all(axis=1)]
        is_split = contigs[:, 0] != contigs[:, 1]
        starts = (outers - READ * reverse).clip(draft.offsets[contigs])
        support = ReadSupport.empty(len(draft.bases))
        for low, high in np.sort(outers[~is_split]) // _core.TRACK_STRIDE:
            support.spanning[low:high] += 1
        inserts = Inserts(np.bincount(sizes) / len(self.text))
        split = starts[is_split], outers[is_split], reverse[is_split] > 0
        return {"pairs": SplitPairs(*split, split[0] >= 0, inserts), "support": support}

    def refine(self, folder, **options):
        counts = replace(counts_of_variants(self.cross.depths(self.reads)), **self.pairs())
        result = refine_by(self.draft, Progeny(counts, []), [], folder, RefineOptions(**options), 1)
        self.check(folder)
        return result

    def refine_with_graph(self, folder, graph=None):
        texts = texts_of(self.draft)

        def strand(word):
            is_turned = ("'" in word) != self.cross.contigs[self.names.index(word[0])][0].reverse
            return f"{word[0]}\t{'+-'[is_turned]}"

        lines = [f"S\t{name}\t{text}" for name, text in texts.items()]
        links = [] if graph else pairwise(self.stretches)
        lines += [f"L\t{strand(a[0])}\t{strand(b[0])}\t0M" for a, b in links]
        (folder / "g.gfa").write_text(graph or "\n".join(lines))
        write_genome(folder / "draft.fa", self.cross.draft)
        variants = self.cross.write_vcf(folder / "cross.vcf", self.reads)
        return refine_draft(folder / "draft.fa", variants, folder, graph=folder / "g.gfa")

    def check(self, folder):
        assert rebuilt(folder, texts_of(self.draft)) == texts_of(
            read_genome(folder / "assembly.fasta")
        )

    def is_true_to(self, folder):
        """Whether the pieces of the first scaffold lie in the genome as they do in it."""
        pieces = [
            own for own in read_genome(folder / "assembly.fasta")[0].decode().split("N") if own
        ]
        found = ([text.find(own) for own in pieces] for text in (self.text, revcomp(self.text)))
        return any(min(own) >= 0 and own == sorted(own) for own in found)


def gaps_in(folder):
    """The rows of links.tsv, by the two pieces in the order of their names."""
    rows = read_table(folder / "links.tsv")
    return defaultdict(dict, {"".join(sorted([row["left"], row["right"]])): row for row in rows})


@pytest.mark.parametrize("reverse", ["", "p", "Ap"])
def test_pairs_orient_a_piece_with_no_crossover_and_size_its_gaps(tmp_path, reverse):
    chromosome = Chromosome("A 200 p 30 B 5000 C", reverse=reverse)
    result = chromosome.refine(tmp_path)
    assert (result.joins, result.unoriented, result.unlocalized, result.unsized_gaps) == (
        3,
        0,
        0,
        1,
    )
    assert chromosome.is_true_to(tmp_path)
    gaps = gaps_in(tmp_path)
    for name, size in (("Ap", 200), ("Bp", 30)):
        assert (gaps[name]["sized_by"], abs(int(gaps[name]["gap"]) - size) < 30) == ("pairs", True)
    assert gaps["BC"]["gap"] == ""
    assert (tmp_path / "assembly.agp").read_text().count("\tU\t100\t") == 1


@pytest.mark.parametrize("reverse", ["", "p"])
def test_two_repeats_orient_the_piece_between_them_and_size_the_gaps(tmp_path, reverse):
    chromosome = Chromosome("A R p S B R C S D", reverse=reverse)
    result = chromosome.refine(tmp_path)
    assert (result.joins, result.unlocalized) == (4, 0)
    assert chromosome.is_true_to(tmp_path)
    for name, repeat in (("Ap", "R"), ("Bp", "S"), ("BC", "R"), ("CD", "S")):
        row = gaps_in(tmp_path)[name]
        assert (row["sized_by"], abs(int(row["gap"]) - SIZES[repeat]) < 100) == ("repeats", True)
        assert int(row["min_gap"]) <= SIZES[repeat] <= int(row["max_gap"])


def test_a_piece_between_inverted_repeats_is_left_out_and_its_room_is_kept(tmp_path):
    chromosome = Chromosome("A R p R' B")
    result = chromosome.refine(tmp_path)
    assert (result.joins, result.unoriented, result.unlocalized) == (1, 0, 1)
    (row,) = read_table(tmp_path / "unlocalized.tsv")
    assert (row["piece"], {row["left"], row["right"]}) == ("p", {"A", "B"})
    assert (row["scaffold"], row["unknown"]) == ("scaffold_1", "orientation")
    assert abs(int(gaps_in(tmp_path)["AB"]["gap"]) - 8500) < 200


def test_pieces_in_doubt_stay_and_are_marked_if_they_are_too_many(tmp_path):
    result = Chromosome("A R p R' B").refine(tmp_path, max_unlocalized=0.01)
    assert (result.joins, result.unoriented, result.unlocalized) == (2, 1, 0)
    assert "hold 2.0% of the joined bases" in result.warnings[-1]
    assert read_agp(tmp_path / "assembly.agp")["scaffold_1"][2] == ("p", 0, 2500, "?")


def test_a_gap_length_that_the_user_chose_is_that_of_every_gap(tmp_path):
    Chromosome("A 200 B R C").refine(tmp_path, gap_length=50)
    assert read_agp(tmp_path / "assembly.agp")["scaffold_1"][1::2] == [50, 50]


@pytest.mark.parametrize(("plan", "joined_by"), [("A B", "overlap"), ("A 2000 B", "gap")])
def test_a_short_overlap_is_merged_only_if_pairs_span_it(tmp_path, plan, joined_by):
    chromosome = Chromosome(plan, overlap=60)
    # In the second genome, the end of A is a repeat with which B also starts.
    bases = chromosome.draft.bases.copy()
    bases[60_000:60_060] = bases[60_060:60_120]
    chromosome.draft = replace(chromosome.draft, bases=bases)
    chromosome.refine(tmp_path)
    assert gaps_in(tmp_path)["AB"]["joined_by"] == joined_by


@pytest.mark.parametrize("period", [2, 17, 25])
def test_an_overlap_within_a_tandem_repeat_is_left_as_a_gap(tmp_path, period):
    """The contigs overlap by 60 bases, but would as well by 60 and a unit, which loses that."""
    chromosome = Chromosome("A B", overlap=60)
    array = np.resize(chromosome.draft.bases[:period], 60 + 2 * period)
    bases = chromosome.draft.bases.copy()
    bases[60_000 - period : 60_060] = array[:-period]
    bases[60_060 : 60_120 + period] = array[period:]
    chromosome.draft = replace(chromosome.draft, bases=bases)
    chromosome.refine(tmp_path)
    row = gaps_in(tmp_path)["AB"]
    assert row["joined_by"] == "gap"
    assert int(row["min_gap"]) <= -60 <= int(row["max_gap"])


@pytest.mark.parametrize("reverse", ["", "p"])
def test_a_graph_does_the_same_for_a_cross_without_reads(tmp_path, reverse):
    chromosome = Chromosome("A R p S B R C S S D", reverse=reverse)
    result = chromosome.refine_with_graph(tmp_path)
    assert (result.joins, result.unoriented, result.unlocalized) == (4, 0, 0)
    assert chromosome.is_true_to(tmp_path)
    # S may be there any number of times.
    gaps = sorted((row["gap"], row["sized_by"]) for row in read_table(tmp_path / "links.tsv"))
    assert gaps == [("", "")] * 2 + [("3000", "graph")] * 2


def test_the_graph_of_another_genome_is_refused(tmp_path):
    with pytest.raises(InputError, match="shares no sequence with"):
        Chromosome("A B").refine_with_graph(tmp_path, f"S\tx\t{'AC' * 250}\n")


def test_two_pieces_that_overlap_are_left_out_together_if_neither_is_oriented(tmp_path):
    chromosome = Chromosome("A 5000 p 5000 B")
    cross, ((_, start, end),) = (
        chromosome.cross,
        (own for own in chromosome.stretches if own[0] == "p"),
    )
    cross.contigs[2:] = [
        [DraftPiece(0, *own, False)] for own in ((start, end - 1000), (end - 1400, end))
    ]
    chromosome.reads[(cross.snps.places >= end - 1400) & (cross.snps.places < end - 1000)] = 0
    graph = "\n".join(f"S\t{name}\t{text}" for name, text in texts_of(cross.draft).items())
    chromosome.draft = cross.draft
    result = chromosome.refine_with_graph(tmp_path, graph)
    (row,) = read_table(tmp_path / "unlocalized.tsv")
    assert (result.merged_bases, row["piece"], row["length"]) == (400, "scaffold_2", "2500")
    chromosome.check(tmp_path)
