"""The ways to say `unique` wrongly, for every algorithm."""

import random
from functools import partial

import pytest

from spantig.assemble.algorithms import EXACT

import assembling
from assembling import FLANKS, L, kinds, not_bridging
from genomes import plant, random_dna, random_starts, reads_at, shotgun


@pytest.fixture(params=[1, 2, 3])
def rng(request):
    return random.Random(request.param)


@pytest.fixture(params=list(EXACT))
def assemble(request):
    """Greedy leaves every repeat that no read bridges, where the others may find one way."""
    run = partial(assembling.assemble, algorithm=request.param)
    run.if_eulerian = "ambiguous" if request.param == "greedy" else "unique"
    return run


def test_one_unbridged_inverted_repeat(assemble, rng):
    genome = plant(rng, "a R b R'", R=400, **FLANKS)
    assembly = assemble(shotgun(rng, genome, L, 30), [genome])
    assert (assembly.verdict, kinds(assembly)) == ("ambiguous", ["inverted"])
    forward = shotgun(rng, genome, L, 30, both_strands=False)
    assert assemble(forward, [genome], both_strands=False).verdict == "unique"


def test_a_perfect_palindrome_reads_the_same_either_way(assemble, rng):
    """It takes a split to see that, and DeBruijn makes none."""
    genome = plant(rng, "a R R' b", R=400, **FLANKS)
    verdict = "ambiguous" if assemble.keywords["algorithm"] == "debruijn" else "unique"
    assert assemble(shotgun(rng, genome, L, 30), [genome]).verdict == verdict


@pytest.mark.parametrize(("length", "verdict"), [(100, "unique"), (400, "ambiguous")])
def test_a_repeat_shared_by_two_linear_molecules(assemble, rng, length, verdict):
    truth = plant(rng, "a R b | c R d", R=length, **FLANKS)
    reads = [read for line in truth for read in shotgun(rng, line, L, 40, circular=False)]
    assembly = assemble(reads, truth, linear=True, molecules=2)
    assert (assembly.verdict, kinds(assembly)) == (verdict, ["shared"] * (length > L))


@pytest.mark.parametrize(
    ("ratio", "molecules", "verdict"),
    [
        (1.5, None, "unique"),
        (0.4, None, "unique"),
        (3, None, "ambiguous"),  # three tandem copies in the chromosome are as likely
        (0.5, None, "ambiguous"),
        (3, 2, "unique"),
        (8, 2, "unique"),
        (1, 2, "unique"),
    ],
)
def test_a_plasmid_is_not_fused_into_the_chromosome(assemble, rng, ratio, molecules, verdict):
    chromosome, plasmid = truth = plant(rng, "a R | R p", a=40_000, p=15_000, R=500)
    reads = shotgun(rng, chromosome, L, 80) + shotgun(rng, plasmid, L, 80 * ratio)
    assert assemble(reads, truth, molecules=molecules).verdict == (
        assemble.if_eulerian if verdict == "unique" else verdict
    )


def test_depth_cannot_count_a_long_array_of_short_units(assemble, rng):
    genome = random_dna(rng, 6000) + random_dna(rng, 23) * 40
    assembly = assemble(shotgun(rng, genome, L, 30), [genome])
    assert (assembly.verdict, kinds(assembly)) == ("ambiguous", ["tandem"])
    assert assembly.unresolved[0].read_length_needed == pytest.approx(920, rel=0.3)


@pytest.mark.parametrize("copies", [2, 3, 5])
def test_depth_can_count_a_few_long_units(assemble, rng, copies):
    genome = random_dna(rng, 20_000) + random_dna(rng, 1500) * copies
    assert assemble(shotgun(rng, genome, L, 120), [genome]).verdict == assemble.if_eulerian


def test_a_gap_hides_the_other_way_through_a_repeat(assemble, rng):
    genome = plant(rng, "a R b R d", a=4000, R=1200, b=500, d=4000)
    starts = [s for s in random_starts(rng, genome, L, 40) if not 5200 - L < s < 5700]
    assembly = assemble(reads_at(rng, genome, starts, L), [genome])
    assert (assembly.verdict, kinds(assembly)) == ("incomplete", ["collapsed"])


def test_an_unbridged_third_copy_is_not_dropped_in_silence(assemble, rng):
    genome = plant(rng, "a x R y b z R w c x R w d", R=100, x=30, y=30, z=30, w=30, **FLANKS)
    third = len(genome) - FLANKS["d"] - 130
    starts = not_bridging(random_starts(rng, genome, L, 40), (third, third + 100))
    assert assemble(reads_at(rng, genome, starts, L), [genome]).verdict != "unique"


def test_duplicate_reads_do_not_make_depth_look_sure(assemble, rng):
    genome = random_dna(rng, 20_000) + random_dna(rng, 60) * 12
    assert assemble(shotgun(rng, genome, L, 20) * 8, [genome]).verdict == "ambiguous"
