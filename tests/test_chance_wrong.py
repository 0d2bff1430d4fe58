"""The bound on the chance that `unique` is wrong, and the rivals that it sums."""

import json
import math
import random

import numpy as np
import pytest

from spantig.assemble.loops import _chance_if_true
from spantig.cli import main
from spantig.stats.likelihood import chance_of_fewer

from assembling import L, assemble, kinds
from exact_cases import is_unique, repeat_rich_genome, trial, with_hidden_copy
from genomes import plant, random_dna, random_starts, reads_at, shotgun, write_fasta
from twins.loops import chance_of_rivals


def test_a_chance_dip_costs_an_array_no_unit():
    """Depth favours three units over the true four by 1,140 to one."""
    outcome = trial(362881, 20)
    assert (outcome.verdict, outcome.false_join) == ("ambiguous", False)


def test_the_bound_is_that_of_the_rival_genomes_written_out():
    compared = 0
    for seed in range(30):
        rng = random.Random(seed)
        genome = repeat_rich_genome(rng, 0)
        reads = shotgun(rng, genome, 120, 16, both_strands=False)
        assembly = assemble(reads, [genome], both_strands=False)
        if assembly.verdict == "unique":
            expected = chance_of_rivals(genome, reads, assembly.k)
            assert assembly.chance_wrong == pytest.approx(expected, rel=0.02, abs=2e-6)
            compared += expected > 1e-5
    assert compared >= 2


@pytest.mark.parametrize(("inside", "across"), [(10, 0), (25, 0), (25, 4), (60, 0)])
def test_a_third_copy_passes_for_none_no_more_often_than_the_bound_says(inside, across):
    """Two copies have so many reads `inside`. Three have twice those, and more `across`."""
    for seen in range(1, math.floor(1.4 * inside)):
        chance = math.exp(-across) * chance_of_fewer(seen + 1, np.array([2.0 * inside]))[0]
        bound = _chance_if_true(np.full(seen, math.log(2)), inside + across, 1)
        assert chance <= 1.05 * bound


def test_many_loops_that_are_each_sure_enough_are_not_so_together():
    """Reads start at even steps, so each loop has about the same odds."""

    def assembled(loops):
        rng = random.Random(1)
        parts = (plant(rng, "a R b R", a=3000, R=L, b=30) for _ in range(loops))
        genome = "".join(parts)
        starts = [at + rng.randrange(2) for at in range(0, len(genome), 9)]
        return assemble(reads_at(rng, genome, starts, L), [genome])

    one, many = assembled(1), assembled(24)
    assert one.verdict == "unique"
    assert 5e-5 < one.chance_wrong < 1e-3
    assert (many.verdict, many.chance_wrong, set(kinds(many))) == ("ambiguous", None, {"tandem"})
    assert len(many.unresolved) < 24


def test_the_summary_and_the_screen_give_the_bound(tmp_path, capsys):
    rng = random.Random(1)

    def run(plan):
        reads = shotgun(rng, plant(rng, plan, a=3000, R=L + 50, b=200), L, 30)
        main(
            ["assemble", str(write_fasta(tmp_path / "reads.fa", reads)), "-o", str(tmp_path / "o")]
        )
        summary = json.loads((tmp_path / "o/summary.json").read_text())
        return summary["verdict"], summary["chance_wrong"], capsys.readouterr().out

    verdict, chance, screen = run("a R b R")
    assert verdict == "unique"
    assert 0 < chance <= 1e-3
    assert f"wrong with a chance of at most {chance:g}" in screen
    verdict, chance, screen = run("a R b R'")
    assert (verdict, chance) == ("ambiguous", None)
    assert "wrong with a chance" not in screen


class TestGapsThatHideAnEntryAndAnExit:
    def test_depth_shows_a_repeat_that_is_longer_than_the_assumptions_say(self, rng):
        genome = random_dna(rng, 40 * L)
        assumptions = " ".join(assemble(shotgun(rng, genome, L, 30), [genome]).assumptions)
        unseen = int(assumptions.split("has over about ")[1].split()[0])
        assert L < unseen < 3 * L
        assert not is_unique(with_hidden_copy(rng, 2 * unseen, 30, L))

    def test_also_where_it_lies_across_the_start_of_a_circle(self):
        """The graph may open a circle anywhere, and neither half of this repeat would show."""
        for seed in range(12):
            rng = random.Random(seed)
            circle = random_dna(rng, 3000)
            starts = [at + rng.randrange(5) for at in range(0, len(circle), 10)]
            starts += range(0, math.ceil(2.1 * L), 10)
            assert not is_unique(reads_at(rng, circle, starts, L))

    def test_a_short_repeat_looks_like_a_dip_and_the_assumptions_say_so(self, rng):
        genome = random_dna(rng, 8000)
        starts = random_starts(rng, genome, L, 40)
        for kept, warns in ((starts, False), ([s for s in starts if not 300 < s < 420], True)):
            assembly = assemble(reads_at(rng, genome, kept, L), [genome])
            assert any("dip in depth" in one for one in assembly.assumptions) == warns
