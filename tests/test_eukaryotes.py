"""Chromosomes from end to end: shared ends, long repeats, arrays, organelles and diploids."""

import random

import pytest

from spantig.assemble import noisy
from spantig.assemble.choice import assemble
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.assemble.telomeres import count_telomeres
from spantig.sample.screening import screen_reads
from spantig.sample.thinning import thin_reads

from genomes import as_reads, random_dna, revcomp
from noise import mixed, with_errors
from sample_judge import is_stretch_of

READ, TELOMERE = 4000, "TTAGGG" * 30


@pytest.fixture
def large(monkeypatch):
    """So that a small genome goes the way of a large one."""
    monkeypatch.setattr(noisy, "LARGE_GENOME", 0)


def sheared(rng, molecule, depth, circular=False):
    """Reads of which many stop at each end of a linear molecule."""
    text, reads = molecule * (1 + circular), []
    for _ in range(depth * (len(molecule) + READ * (not circular)) // READ):
        size = round(READ * rng.uniform(0.6, 1.4))
        start = rng.randrange(0 if circular else -size, len(molecule))
        read = with_errors(rng, text[max(0, start) : max(0, start + size)], *mixed(0.003))
        reads += [rng.choice([read, revcomp(read)])] * (len(read) >= 300)
    return reads


def assembled(reads, threads=1):
    return assemble(Problem(as_reads(reads), Molecules(), True, threads), "auto")


def with_sites(rng, text, every):
    letters = list(text)
    for at in range(rng.randrange(every), len(text), every):
        letters[at] = rng.choice("ACGT".replace(letters[at], ""))
    return "".join(letters)


def words(text):
    return {own[at : at + 21] for own in (text, revcomp(text)) for at in range(len(text) - 20)}


def are_true(outcome, molecules):
    return all(
        any(is_stretch_of(contig.sequence, own.encode(), False) for own in molecules)
        for contig in outcome.assembly.contigs
    )


def same_molecules(outcome, molecules):
    ours = [contig.sequence.decode() for contig in outcome.assembly.contigs]
    return {min(own, revcomp(own)) for own in ours} == {min(own, revcomp(own)) for own in molecules}


@pytest.mark.parametrize("seed", range(2))
def test_ends_that_chromosomes_share_for_longer_than_a_read_get_their_own_bases(large, seed):
    rng = random.Random(seed)
    shared = random_dna(rng, 2 * READ)
    ends = [with_sites(rng, shared, 900) + TELOMERE for _ in range(4)]
    genome = [revcomp(a) + random_dna(rng, 20_000) + b for a, b in (ends[:2], ends[2:])]
    outcome = assembled(
        [read for own in genome for read in sheared(rng, own, 35)], threads=1 + seed
    )
    assert outcome.assembly.verdict == "unique"
    assert [(row.state, row.telomeres) for row in outcome.molecules] == [("finished", 2)] * 2
    assert same_molecules(outcome, genome)


@pytest.mark.parametrize("seed", range(2))
def test_no_end_grows_through_a_repeat_that_nothing_tells_apart(large, seed):
    rng = random.Random(seed)
    repeat = random_dna(rng, 2 * READ)
    genome = [random_dna(rng, 15_000) + repeat + random_dna(rng, 15_000) for _ in range(2)]
    outcome = assembled([read for own in genome for read in sheared(rng, own, 30)])
    assert (outcome.assembly.verdict, len(outcome.molecules)) == ("ambiguous", 4)
    longest = max(row.length for row in outcome.assembly.unresolved)
    assert longest == pytest.approx(len(repeat), rel=0.25)
    assert are_true(outcome, genome)


def test_no_end_takes_the_only_way_out_of_a_repeat_where_a_gap_hides_the_other(large, rng):
    repeat = random_dna(rng, 2 * READ)
    whole = random_dna(rng, 15_000) + repeat + random_dna(rng, 15_000)
    cut_short = random_dna(rng, 15_000) + repeat
    reads = sheared(rng, whole, 30) + sheared(rng, cut_short + "N" * 2 * READ, 30)
    outcome = assembled([read for read in reads if "N" not in read])
    assert outcome.assembly.verdict != "unique"
    assert are_true(outcome, [whole, cut_short])


def test_an_array_is_one_gap_with_its_copies_and_an_organelle_is_a_circle(large, rng):
    unit, organelle = random_dna(rng, 2500), random_dna(rng, 9000)
    array = "".join(rng.choice([unit, unit, with_sites(rng, unit, 2400)]) for _ in range(20))
    chromosome = random_dna(rng, 40_000) + array + random_dna(rng, 30_000)
    outcome = assembled(sheared(rng, chromosome, 30) + sheared(rng, organelle, 300, circular=True))
    (row,) = outcome.assembly.unresolved
    assert (row.kind, row.length, row.copies) == ("tandem", 2500, pytest.approx(20, abs=4))
    assert [(own.topology, own.state) for own in outcome.molecules] == [
        *[("linear", "ambiguous")] * 2,
        ("circular", "finished"),
    ]
    assert (outcome.molecules[2].length, outcome.variants) == (9000, [])


def test_a_diploid_has_each_locus_once_and_lists_its_other_alleles(large, rng):
    element = random_dna(rng, 1500)
    first = "".join(random_dna(rng, 12_000) + element for _ in range(3)) + random_dna(rng, 12_000)
    second = with_sites(rng, first, 500)
    second = second[:20_000] + random_dna(rng, 2500) + second[20_000:]
    outcome = assembled(sheared(rng, first, 18) + sheared(rng, second, 18))
    (contig,) = outcome.assembly.contigs
    assert len(contig.sequence) in (len(first), len(second))
    assert outcome.heterozygosity == pytest.approx(1 / 500, rel=0.1)
    assert (outcome.assembly.verdict, outcome.mixed) == ("ambiguous", True)
    text, both = contig.sequence.decode(), first + second + revcomp(first + second)
    for row in (row for row in outcome.variants if row.kind == "allele" and row.start > 20):
        ours, theirs = row.detail.split(">")
        assert text[row.start : row.end] == ours
        assert text[row.start - 9 : row.start] + theirs + text[row.end : row.end + 9] in both


@pytest.mark.parametrize("seed", range(1, 5))
def test_haplotypes_do_not_pass_for_the_copies_of_a_repeat(seed):
    rng, arm = random.Random(seed), 16_000
    repeat = random_dna(rng, 2 * READ)
    first = [random_dna(rng, arm) + repeat + random_dna(rng, arm) for _ in range(2 + seed % 2)]
    second = [with_errors(rng, own, (0.002, 0.005, 0.015)[seed % 3], 0, 0) for own in first]
    outcome = assembled([read for own in first + second for read in sheared(rng, own, 16)])
    arms = [words(own[: arm - 1000]) | words(own[1000 - arm :]) for own in first]
    contigs = [words(contig.sequence.decode()) for contig in outcome.assembly.contigs]
    assert all(sum(bool(ours & own) for own in arms) == 1 for ours in contigs)
    spare = sum(len(c.sequence) for c in outcome.assembly.contigs) - sum(map(len, first))
    assert -len(repeat) * len(first) < spare < (len(repeat) + 1000) * len(first)


@pytest.mark.parametrize(
    ("end", "is_telomere"),
    [
        ("TTAGGG" * 8, True),
        ("TTTAGGGTTCAGGG" * 4 + "TTTA", True),
        ("TGTGGGTGTGGTGTGTGGGTGTGGGTGTGGTGTGTGGGTGT", True),
        ("TTAGGC" * 8, True),
        ("CCCTAA" * 8, False),  # it points inwards
        ("TG" * 40, False),
        ("", False),
    ],
)
def test_a_telomere_is_told_by_its_units_and_their_direction(rng, end, is_telomere):
    text = random_dna(rng, 2000) + end
    assert count_telomeres(text.encode()) == count_telomeres(revcomp(text).encode()) == is_telomere


def at_rich(rng, size):
    """With a microsatellite every 150 bases, as Plasmodium has."""
    parts = ("".join(rng.choices("ACGT", [4, 1, 1, 4], k=110)) for _ in range(size // 150))
    return "".join(part + rng.choice(["AT", "A", "T", "AAT"]) * 20 for part in parts)


def test_microsatellites_pass_neither_for_depth_nor_for_folds(rng):
    genome = at_rich(rng, 100_000)
    reads = as_reads(sheared(rng, genome, 25))
    kept, size = thin_reads(reads, 0.003, 1)
    assert (len(kept), size) == (len(reads), pytest.approx(len(genome), rel=0.3))
    assert len(screen_reads(reads, 1).fold_backs) <= len(reads) / 100
