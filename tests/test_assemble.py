import random

import pytest

from spantig import InputError, assemble_reads
from spantig.assemble.algorithms import multibridging
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.formats.tables import read_table

from assembling import FLANKS, L, assemble, kinds, not_bridging
from genomes import (
    as_reads,
    occurs,
    plant,
    random_dna,
    random_starts,
    read_fasta,
    reads_at,
    revcomp,
    shotgun,
    write_fasta,
)


@pytest.fixture(params=[1, 2, 3])
def rng(request):
    return random.Random(request.param)


def test_the_worked_example_of_the_lecture_notes():
    """TAGAC is there twice and no read bridges it, yet the 5-spectrum has one Eulerian path."""
    genome = "ATAGACCCTAGACGAT"
    spectrum = [genome[start : start + 5] for start in range(12)]
    assert spectrum.count("TAGAC") == 2
    assembly = assemble(spectrum, [genome], linear=True, both_strands=False)
    assert assembly.verdict == "unique"
    assert [contig.sequence.decode() for contig in assembly.contigs] == [genome]


class TestTheTheorem:
    def test_a_lone_unbridged_repeat_is_unique_and_says_what_that_rests_on(self, rng):
        genome = plant(rng, "a R b R", R=900, **FLANKS)
        assembly = assemble(shotgun(rng, genome, L, 30), [genome])
        assert assembly.verdict == "unique"
        assert any("rests on the number of molecules" in line for line in assembly.assumptions)

    def test_nested_unbridged_repeats_are_unique(self, rng):
        genome = plant(rng, "R a S b S c R d", R=500, S=400, **FLANKS)
        assert assemble(shotgun(rng, genome, L, 30), [genome]).verdict == "unique"

    def test_unbridged_interleaved_repeats_are_ambiguous(self, rng):
        genome = plant(rng, "R a S b R c S d", R=500, S=400, **FLANKS)
        assembly = assemble(shotgun(rng, genome, L, 30), [genome])
        assert (assembly.verdict, kinds(assembly)) == ("ambiguous", ["interleaved"] * 2)
        for row, planted in zip(assembly.unresolved, (500, 400), strict=True):
            assert planted <= row.length < planted + 10
            assert (row.copies, row.read_length_needed) == (2, row.length + 2)

    def test_one_bridged_copy_resolves_an_interleaved_pair(self, rng):
        genome = plant(rng, "a S b R c S d R", R=500, S=120, **FLANKS)
        starts = random_starts(rng, genome, L, 40)
        first, second = (3000, 3120), (9620, 9740)
        one = reads_at(rng, genome, not_bridging(starts, first), L)
        assert assemble(one, [genome]).verdict == "unique"
        neither = reads_at(rng, genome, not_bridging(starts, first, second), L)
        assert assemble(neither, [genome]).verdict == "ambiguous"

    @pytest.mark.parametrize(("length", "verdict"), [(150, "unique"), (300, "ambiguous")])
    def test_a_triple_repeat_must_be_bridged(self, rng, length, verdict):
        genome = plant(rng, "R a R b R c", R=length, **FLANKS)
        assembly = assemble(shotgun(rng, genome, L, 60), [genome])
        assert (assembly.verdict, kinds(assembly)) == (verdict, ["triple"] * (length > L))

    @pytest.mark.parametrize("unit", ["A", "AT", "CAG", "GATTACAGGCTTAAC"])
    def test_an_x_node_with_a_self_loop_is_resolved_by_reads(self, rng, unit):
        genome = random_dna(rng, 3000) + unit * (150 // len(unit))
        assert assemble(shotgun(rng, genome, L, 60), [genome]).verdict == "unique"

    def test_reads_at_every_position_but_a_few_are_no_spectrum(self, rng):
        genome = plant(rng, "a S b R c S d R", R=500, S=150, **FLANKS)
        reads = reads_at(rng, genome, not_bridging(range(len(genome)), (3000, 3150)), L)
        assert assemble(reads, [genome]).verdict == "unique"

    def test_reads_need_only_a_short_overlap(self, rng):
        genome = random_dna(rng, 8000)
        starts = [s for s in random_starts(rng, genome, L, 30) if not 4000 < s < 4000 + L - 16]
        reads = reads_at(rng, genome, [*starts, 4000, 4000 + L - 16], L)
        assert assemble(reads, [genome]).verdict == "unique"


class TestFreeEnds:
    def test_a_gap_outranks_ambiguity_and_the_repeats_are_listed_still(self, rng):
        genome = plant(rng, "a R b R' c", R=400, **FLANKS)
        starts = [s for s in random_starts(rng, genome, L, 30) if not 1000 < s < 1500]
        assembly = assemble(reads_at(rng, genome, starts, L), [genome])
        assert (assembly.verdict, kinds(assembly)) == ("incomplete", ["inverted"])

    def test_lines_must_be_declared(self, rng):
        truth = plant(rng, "a | b", **FLANKS)
        reads = [read for line in truth for read in shotgun(rng, line, L, 30, circular=False)]
        assert assemble(reads, truth).verdict == "incomplete"
        for molecules, verdict in [(None, "incomplete"), (2, "unique"), (3, "incomplete")]:
            assert assemble(reads, truth, linear=True, molecules=molecules).verdict == verdict

    @pytest.mark.parametrize("plan", ["R a R", "a R b R", "R a R' b", "a R | b R"])
    def test_a_line_may_end_in_a_repeat_that_is_shorter_than_the_reads(self, rng, plan):
        truth = plant(rng, f"{plan} |", R=90, **FLANKS)[:-1]
        reads = [read for line in truth for read in shotgun(rng, line, L, 60, circular=False)]
        assert assemble(reads, truth, linear=True, molecules=len(truth)).verdict == "unique"


def test_separate_circles_are_separate_molecules(rng):
    truth = plant(rng, "a | p", a=5000, p=150)
    reads = shotgun(rng, truth[0], L, 30) + shotgun(rng, truth[1], L, 300)
    assert assemble(reads, truth).verdict == "unique"
    assert assemble(reads, truth, molecules=3).verdict == "incomplete"


def test_a_few_long_reads_do_the_bridging(rng):
    genome = plant(rng, "R a S b R c S d", R=500, S=400, **FLANKS)
    reads = shotgun(rng, genome, 100, 20) + shotgun(rng, genome, 1000, 15)
    assert assemble(reads, [genome]).verdict == "unique"


def test_a_read_is_cut_at_n(rng):
    genome = random_dna(rng, 3000)
    reads = [read[:70] + "N" + read[71:] for read in shotgun(rng, genome, L, 40)]
    assert assemble(reads, [genome]).verdict == "unique"


def test_the_files_depend_on_nothing_but_the_set_of_sequences(tmp_path, rng):
    genome = plant(rng, "R a S b R c S' d | p", R=500, S=400, p=900, **FLANKS)
    reads = [read for circle in genome for read in shotgun(rng, circle, L, 30)]
    assemble_reads(write_fasta(tmp_path / "one.fa", reads), tmp_path / "one", threads=1)
    rng.shuffle(reads)
    halves = [write_fasta(tmp_path / f"{i}.fa", reads[i::2], "start=5") for i in (0, 1)]
    assemble_reads(halves, tmp_path / "two", threads=3)
    for name in ("assembly.fasta", "graph.gfa", "unresolved.tsv"):
        assert (tmp_path / "one" / name).read_text() == (tmp_path / "two" / name).read_text()


def test_the_gfa_links_overlap_as_they_say_and_hold_the_genome(tmp_path, rng):
    genome = plant(rng, "R a x R b x R' c P P' d | p", R=500, x=60, P=300, p=900, **FLANKS)
    reads = [read for circle in genome for read in shotgun(rng, circle, L, 30)]
    result = assemble_reads(write_fasta(tmp_path / "reads.fa", reads), tmp_path / "out")
    lines = [line.split("\t") for line in (tmp_path / "out/graph.gfa").read_text().splitlines()]
    contigs = read_fasta(tmp_path / "out/assembly.fasta")
    assert lines[0] == ["H", "VN:Z:1.0"]
    segments = {line[1]: line[2] for line in lines if line[0] == "S"}
    assert segments == {header.split()[0]: text for header, text in contigs.items()}
    assert (result.contigs, result.total_length) == (len(contigs), sum(map(len, contigs.values())))
    assert sum("circular=true" in header for header in contigs) == 1

    spelt = []
    for _, source, source_sign, target, target_sign, cigar in (x for x in lines if x[0] == "L"):
        first = segments[source] if source_sign == "+" else revcomp(segments[source])
        second = segments[target] if target_sign == "+" else revcomp(segments[target])
        overlap = int(cigar.removesuffix("M"))
        assert first[len(first) - overlap :] == second[:overlap]
        spelt.append(first + second[overlap:])
    assert all(occurs(text, genome) for text in spelt)
    assert all(occurs(read[:20], spelt, circular=False) for read in reads)
    rows = read_table(tmp_path / "out/unresolved.tsv")
    assert [len(segments[row["contig"]]) for row in rows] == [int(row["length"]) for row in rows]
    assert len(rows) == result.unresolved_repeats > 0


def test_both_strands_taken_for_one_are_not_two_molecules(rng):
    genome = random_dna(rng, 3000)
    with pytest.raises(InputError, match="Leave out --strands forward"):
        assemble(shotgun(rng, genome, L, 60), [genome], both_strands=False)


def test_thin_exact_reads_of_diverged_repeats_are_not_taken_for_noisy(rng):
    family = random_dna(rng, 300)
    copies = ("".join(b if rng.random() > 0.05 else "A" for b in family) for _ in range(100))
    genome = "".join(copy + random_dna(rng, 2000) for copy in copies)
    assert assemble(shotgun(rng, genome, 3000, 1), [genome]).verdict == "incomplete"


def test_one_wrong_base_is_never_in_a_unique_answer(rng):
    genome = random_dna(rng, 5000)
    reads = shotgun(rng, genome, L, 30)
    reads[0] = reads[0][:100] + revcomp(reads[0][100]) + reads[0][101:]
    assert multibridging(Problem(as_reads(reads), Molecules(), True, 1)).verdict != "unique"
