"""Known values of real genomes, which SPANTIG_DATA points to."""

import gzip

import numpy as np
import pytest
from base_errors import wrong_bases

from spantig import assemble_reads, find_repeats, measure_pdr, simulate_reads
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table
from spantig.repeats.exact import repeat_statistics

from genomes import as_genome, read_fasta
from lam_experiments import whole_genome
from sample_judge import is_stretch_of
from yeast import real_tetrad, yeast_cross


@pytest.mark.parametrize(
    ("name", "length", "repeat", "interleaved", "triple"),
    [
        ("methanococcus_maripaludis", 1_772_693, 3_386, 3_218, 1_671),
        ("meiothermus_ruber", 3_097_457, 3_373, 893, 408),
        ("staphylococcus_aureus_tch1516", 2_872_915, 2_862, 1_799, 1_397),
        ("buchnera_aps", 640_681, 29, 23, 20),
        ("human_mhc_pgf", 4_970_456, 13_664, 6_478, 339),
    ],
)
def test_repeats_on_one_strand_of_the_first_record(data, name, length, repeat, interleaved, triple):
    genome = read_genome(data / f"genomes/{name}.fa.gz")
    first = as_genome([genome[0].decode()], circular=genome.circular[0])
    found = repeat_statistics(first, both_strands=False, threads=2).longest
    assert len(first.bases) == length
    assert found.repeat.length == repeat
    assert (found.interleaved_length, found.triple.length) == (interleaved, triple)


def test_the_flanked_repeats_of_m_maripaludis(data):
    """Lam et al. give 5,018 and 3,234, which take in a few bases that match by chance."""
    result = find_repeats(data / "genomes/methanococcus_maripaludis.fa.gz", strands="forward")
    assert (result.longest_flanked_repeat, result.flanked_critical_length) == (5_012, 3_219)


def test_plasmids_do_not_change_the_repeats_of_s_aureus(data):
    result = find_repeats(data / "genomes/staphylococcus_aureus_tch1516.fa.gz", strands="forward")
    assert (result.longest_repeat, result.longest_interleaved) == (2_862, 1_799)
    assert result.longest_triple == 1_397


@pytest.mark.parametrize(
    ("name", "records", "length", "has_n"),
    [
        ("perkinsus_marinus_scaffold", 1, 1_432_500, True),
        ("yeast_s288c", 16, 12_071_326, False),
        ("human_nebulin_repeat_unit", 1, 10_031, False),
        ("moth_mitochondrion", 1, 15_316, False),
    ],
)
def test_lengths_and_a_perfect_score_against_itself(data, name, records, length, has_n):
    path = data / f"genomes/{name}.fa.gz"
    genome = read_genome(path)
    assert (len(genome), len(genome.bases), genome.has_n) == (records, length, has_n)
    assert measure_pdr(path, path).pdr == pytest.approx(1, abs=1e-12)


def test_the_hifi_reads_give_the_published_mitochondrion(data, tmp_path):
    result = assemble_reads(data / "reads/moth_mitochondrion_hifi.fa.gz", tmp_path)
    assert (result.reads, result.verdict, result.total_length) == (100, "unique", 15_316)
    genome = data / "genomes/moth_mitochondrion.fa.gz"
    assert measure_pdr(genome, tmp_path / "assembly.fasta", topology="circular").identical


def test_m_maripaludis_from_the_noisy_reads_of_lam_table_2(data):
    genome = data / "genomes/methanococcus_maripaludis.fa.gz"
    assert whole_genome(genome, 4279, 21.96, "forward", seed=1) == "success"


def test_the_snps_of_the_cross_are_one_based_on_yeast(data):
    yeast = read_genome(data / "genomes/yeast_s288c.fa.gz")
    chromosomes = dict(zip(yeast.names, yeast, strict=True))
    with gzip.open(data / "cross/yeast_s288c_x_sk1_snps.tsv.gz", "rt") as file:
        rows = [line.split() for line in file if line.split()[0] in chromosomes]
    assert len(rows) == 58_668
    assert all(chr(chromosomes[name][int(at) - 1]) in alleles for name, at, *alleles in rows)


@pytest.mark.parametrize(
    ("name", "read_length", "coverage", "strands"),
    [
        ("meiothermus_ruber", 1_500, 30, "forward"),
        ("methanococcus_maripaludis", 3_350, 200, "both"),
    ],
)
def test_reads_shorter_than_the_longest_repeat_rebuild_a_bacterium(
    data, tmp_path, name, read_length, coverage, strands
):
    genome = data / f"genomes/{name}.fa.gz"
    settings = {"strands": strands, "topology": "circular"}
    simulate_reads(genome, tmp_path, read_length=read_length, coverage=coverage, **settings)
    result = assemble_reads(tmp_path / "reads.fasta", tmp_path / "out", **settings)
    assert result.verdict == "unique"
    assert any("rests on the number of molecules" in line for line in result.assumptions)
    assert measure_pdr(genome, tmp_path / "out/assembly.fasta", topology="circular").identical


def test_the_mhc_is_one_true_contig(data, tmp_path):
    genome = data / "genomes/human_mhc_pgf.fa.gz"
    simulate_reads(genome, tmp_path, read_length=9_000, coverage=30, strands="forward")
    result = assemble_reads(
        tmp_path / "reads.fasta", tmp_path / "out", strands="forward", topology="linear"
    )
    (contig,) = read_fasta(tmp_path / "out/assembly.fasta").values()
    assert result.verdict == "unique"
    assert contig.encode() in read_genome(genome)[0]


def test_a_real_tetrads_conversions_and_missing_calls_cause_no_cut(data, tmp_path):
    cross = yeast_cross(data, 26, seed=1, length=10**7)
    result = cross.refine(tmp_path, np.hstack([cross.reads(5), real_tetrad(data, cross, 5)]))
    assert (result.breaks, result.joins, result.progeny, result.tetrads) == (0, 0, 30, 1)


def test_a_real_plasmid_with_an_inversion_in_half_of_its_molecules(data, tmp_path):
    result = assemble_reads(data / "real/invertible_plasmid/reads.fq.gz", tmp_path)
    assert (result.verdict, result.mixed, result.contigs) == ("ambiguous", True, 1)
    assert result.total_length == 48_488
    (row,) = read_table(tmp_path / "variants.tsv")
    assert (row["kind"], float(row["share"])) == ("inversion", pytest.approx(0.5, abs=0.1))
    assert int(row["end"]) - int(row["start"]) == pytest.approx(2923, abs=20)


def test_motifs_that_another_simulator_miscalls_leave_no_error(data, tmp_path):
    result = assemble_reads(data / "faults/methylated/reads.fq.xz", tmp_path)
    assert {one.motif for one in result.motifs} == {"GATC", "CATG"}
    assert wrong_bases(tmp_path / "assembly.fasta", data / "faults/methylated/truth.fa.xz") == []


def test_a_real_diploid_region_is_one_contig(data, tmp_path):
    result = assemble_reads(data / "real/human_diploid_hifi/reads.fq.gz", tmp_path)
    assert (result.contigs, result.mixed, result.ploidy) == (1, True, 2)
    assert 0.0005 < result.heterozygosity < 0.002
    assert "strain" in {row["kind"] for row in read_table(tmp_path / "variants.tsv")}


@pytest.mark.parametrize(
    ("name", "verdict", "circular"),
    [
        ("growing_culture", "unique", [True]),
        ("two_isomers", "ambiguous", [True]),
        ("two_strains", "ambiguous", [True]),
        ("thin_plasmid_in_deep_run", "unique", [True, True]),
        ("plasmid_of_most_bases", "unique", [True, True]),
        ("deep_plasmid_with_adapters", "unique", [True, True]),
        ("terminal_repeats", "unique", [False]),
        ("hairpin_ends", "unique", [False]),
    ],
)
def test_samples_that_depart_from_the_papers_model(data, tmp_path, name, verdict, circular):
    result = assemble_reads(data / f"faults/{name}/reads.fa.xz", tmp_path)
    assert (result.verdict, result.mixed) == (verdict, verdict == "ambiguous")
    contigs = read_genome(tmp_path / "assembly.fasta")
    assert contigs.circular.tolist() == circular
    truth = read_genome(data / f"faults/{name}/truth.fa.xz")
    for contig, is_circle in zip(contigs, circular, strict=True):
        alike = (own for own in truth if abs(len(own) - len(contig)) <= 2)
        assert any(is_stretch_of(contig, own, is_circle) for own in alike)
