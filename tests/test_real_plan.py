"""The plan for reads with errors, and its trials. validation/real_plan.py tests the chances."""

import math
from itertools import product
from typing import get_args

import numpy as np
import pytest

from spantig import UsageError, plan_run
from spantig.assemble.contigs import Contig
from spantig.formats.sequences import read_genome
from spantig.options.checks import ExactAlgorithm
from spantig.plan.covering import depth_to_cover
from spantig.plan.families import Families
from spantig.plan.feasibility import Feasibility
from spantig.plan.thresholds import ONE_COPY_UNSETTLED, TWO_COPIES_UNSETTLED
from spantig.repeats.exact import repeat_statistics
from spantig.stats.lengths import ReadLengths
from spantig.tiles.settings import Settings
from spantig.trials.noisy_trial import are_the_molecules, model_of, run_noisy_trial
from spantig.trials.points import Points

from genomes import as_genome, plant, random_dna, revcomp, write_fasta

READS = {"read_length": 1500, "n50": 3000, "error_rate": 0.015, "success": 0.9}
LENGTHS = ReadLengths.log_normal(1500, 3000)


def planned(path, lengths=LENGTHS, gradient=1.5):
    genome = read_genome(path)
    found = repeat_statistics(genome, both_strands=True, threads=1)
    return Feasibility(genome, found, 0.9, 0.015, gradient).depth("xphased", lengths)


def test_copies_that_several_pairs_share_are_counted_once(rng):
    text = plant(rng, "a R b R' c R d R' e R", **dict.fromkeys("abcde", 900), R=500)
    pairs = repeat_statistics(as_genome([text], True), both_strands=True, threads=1).pairs
    families = Families.of(pairs[pairs.length >= 500], np.ones(1))
    assert (len(families.of_pair), sorted(np.bincount(families.group))) == (10, [2, 3])

    chances, failure = np.linspace(0.1, 0.4, 5), 0
    for unbridged in map(np.array, product([False, True], repeat=5)):
        fatal = [0, ONE_COPY_UNSETTLED, TWO_COPIES_UNSETTLED, 1, 1, 1][unbridged.sum()]
        fatal = 1 if len(set(families.group[unbridged])) > 1 else fatal
        failure += fatal * np.where(unbridged, chances, 1 - chances).prod()
    assert math.exp(-families.risk(chances, np.zeros(5))) == pytest.approx(1 - failure)


@pytest.mark.parametrize(
    ("plan", "is_enough"),
    [("a R b R", True), ("a R b R'", False), ("a R b R c R", False), ("a U U U U U U b", False)],
)
def test_only_a_lone_repeat_needs_no_read_across_it(rng, tmp_path, plan, is_enough):
    text = plant(rng, plan, a=20_000, b=20_000, c=20_000, R=3000, U=500)
    genome = write_fasta(tmp_path / "g.fa", [text], "circular=true")
    assert bool(planned(genome, ReadLengths.fixed(2000))) == is_enough


def test_a_gradient_and_a_thin_plasmid_ask_for_more(rng, tmp_path):
    chromosome, plasmid = random_dna(rng, 50_000), random_dna(rng, 20_000)

    def depth(copies, gradient):
        (path := tmp_path / "g.fa").write_text(
            f">c circular=true\n{chromosome}\n>p circular=true copy_number={copies}\n{plasmid}\n"
        )
        return planned(path, gradient=gradient)

    assert 1.2 * depth(5, 1) < depth(5, 4) < 2 * depth(5, 1)
    assert depth(0.2, 1) == pytest.approx(5 * depth_to_cover(20_000, LENGTHS, 0.9, 1), rel=0.02)


def test_a_repeat_in_a_deeper_plasmid_must_be_bridged_in_the_chromosome_too(rng):
    genome = as_genome(plant(rng, "a R | b R", a=2000, b=1000, R=500), True)
    pairs = repeat_statistics(genome, both_strands=True, threads=1).pairs[:1]
    even, uneven = (
        Families.of(pairs, np.array([1, copies])).risk(np.array([0.1, 0]), np.zeros(2))
        for copies in (1, 3)
    )
    assert (even, uneven) == pytest.approx((0, -math.log(0.9)))


def test_a_size_gives_the_plan_of_a_genome_without_repeats(rng, tmp_path):
    genome = write_fasta(tmp_path / "g.fa", [random_dna(rng, 100_000)], "circular=true")
    known = plan_run(genome, coverage=10, **READS)
    sized = plan_run(genome_size=100_000, coverage=10, **READS)
    for curve in ("lander_waterman", "xphased"):
        assert sized.coverage[curve] == pytest.approx(known.coverage[curve], rel=0.01)
        assert sized.chance[curve] == pytest.approx(known.chance[curve], abs=0.01)
    assert sized.coverage["xphased"] == pytest.approx(depth_to_cover(100_000, LENGTHS), rel=0.001)
    assert (sized.critical_length, "nothing of repeats" in sized.advice) == (None, True)


def test_trials_with_errors_try_xphased(rng):
    points = Points(get_args(ExactAlgorithm), [], [0.2, 2])
    assert points.by_depth({"coverage": {"xphased": 10}}) == {2: ["xphased"], 20: ["xphased"]}
    with pytest.raises(UsageError, match="Give --error-rate"):
        Points(["xphased"], [10], []).by_depth({"coverage": {"multibridging": 10}})
    genome = as_genome([random_dna(rng, 20_000)], True)
    for depth, outcome in ((2, "incomplete"), (20, "success")):
        model = model_of(0.01, 1.5, depth, "both")
        assert run_noisy_trial(genome, model, LENGTHS, ["xphased"], 1) == {"xphased": outcome}


def test_a_trial_succeeds_only_with_the_genome_itself(rng):
    a, b, c, d, repeat = (random_dna(rng, 3000) for _ in range(5))
    text = a + repeat + b + repeat + c + repeat + d
    genome, settings = as_genome([text], True), Settings(0.01, 3000, 300_000)

    def is_right(*texts, circular=True):
        contigs = [Contig(own.encode(), circular, 10) for own in texts]
        return are_the_molecules(contigs, genome, settings)

    assert is_right(text[4000:] + text[:4000])
    assert is_right(revcomp(text[:1000] + "ACGTT" + text[1002:]))
    assert not is_right(text, circular=False)
    assert not is_right(text, b)
    assert not is_right(a + repeat + c + repeat + b + repeat + d)
    assert not is_right(text.replace(b, revcomp(b)))
    assert not is_right(text[:1000] + text[1200:])
