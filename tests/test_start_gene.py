"""Starting a circle at dnaA or repA."""

import pytest
from Bio import SeqIO
from Bio.Data.CodonTable import standard_dna_table
from xopen import xopen

from spantig.assemble.start_gene import _relatives, start_at_gene

from genomes import random_dna, revcomp

CODONS = {amino: codon for codon, amino in standard_dna_table.forward_table.items()}
DNA_A_START = 4_068_226  # of E. coli 536, whose dnaA runs down from here


def started(circle, threads=1):
    sequence, gene = start_at_gene(circle.encode(), threads)
    return sequence.decode(), gene


def turned(circle, by):
    return circle[by:] + circle[:by]


@pytest.fixture(scope="module")
def chromosome(ecoli):
    with xopen(ecoli) as file:
        return str(SeqIO.read(file, "fasta").seq)


@pytest.fixture(scope="module")
def origin(chromosome):
    """6 kb around dnaA as a circle, from its start codon."""
    return turned(revcomp(chromosome[DNA_A_START - 3000 : DNA_A_START + 3000]), 3000)


@pytest.fixture(scope="module")
def rep_a():
    protein = _relatives("repA")["UniRef90_Q57154"][0].decode()
    return "".join(CODONS[amino] for amino in protein) + "TAA"


def test_a_chromosome_starts_at_dnaa(chromosome):
    sequence, gene = started(chromosome, threads=2)
    assert (gene, sequence[:18]) == ("dnaA", "GTGTCACTTTCGCTTTGG")  # MSLSLW
    assert sequence == revcomp(turned(chromosome, DNA_A_START))


@pytest.mark.parametrize("by", [0, 1, 2, 700, 4000])
@pytest.mark.parametrize("strand", [str, revcomp])
def test_rotation_and_strand_do_not_matter(origin, by, strand):
    assert started(strand(turned(origin, by))) == (origin, "dnaA")


@pytest.mark.parametrize("spacer", [100, 101, 102])
def test_a_gene_may_cross_the_alphabetically_first_rotation(rep_a, spacer):
    circle = rep_a[:450] + "A" * 30 + rep_a[450:] + "C" * spacer
    assert started(turned(circle, 300)) == (circle, "repA")


def test_dnaa_outranks_repa_even_when_it_is_broken(origin, rep_a):
    circle = origin[:3000] + rep_a + origin[3000:]
    assert started(revcomp(circle)) == (circle, "dnaA")
    frameshift = turned(circle[:450] + circle[451:], 2000)
    assert started(frameshift) == (frameshift, None)


def test_equal_copies_give_one_answer(rng, rep_a):
    circle = rep_a + random_dna(rng, 1000) + revcomp(rep_a) + random_dna(rng, 2000)
    answers = {started(strand(turned(circle, by))) for strand in (str, revcomp) for by in (0, 1500)}
    assert [(sequence[: len(rep_a)], gene) for sequence, gene in answers] == [(rep_a, "repA")]


def test_tga_may_be_tryptophan_and_bases_unknown(origin):
    codons = (origin[at : at + 3] for at in range(0, 1404, 3))
    circle = "".join("TGA" if codon == "TGG" else codon for codon in codons) + origin[1404:]
    circle = circle[:600] + "NRN" + circle[603:]
    assert started(turned(circle, 2000)) == (circle, "dnaA")


def test_a_circle_with_neither_gene_is_left_as_it_is(rng):
    for circle in ("", "A", "TA", "GCC" * 9000, "N" * 2000, random_dna(rng, 100_000)):
        assert started(circle) == (circle, None)
