"""What `assemble` says would finish a sample. validation/more_reads.py tests the chances."""

import json

import numpy as np
import pytest

from spantig import assemble_reads
from spantig.advice.advising import advise
from spantig.advice.depth import LEVELS, depth_and_share, weigh_gradients
from spantig.assemble.algorithms import multibridging
from spantig.assemble.engine import Problem
from spantig.assemble.outcome import Outcome
from spantig.assemble.survey import Molecules
from spantig.check.coverage import Coverage
from spantig.plan.covering import depth_levels, depth_to_cover
from spantig.simulate.run import draw_run
from spantig.simulate.run_model import RunModel
from spantig.stats.lengths import ReadLengths

from genomes import as_genome, as_reads, plant, random_dna, shotgun, write_fasta

NUMBERS = "more_reads", "more_bases", "finish_chance", "read_length_needed"


@pytest.fixture
def assembled(tmp_path):
    def run(reads, **options):
        path = write_fasta(tmp_path / "reads.fa", reads)
        return assemble_reads(path, tmp_path / "out", threads=1, **options)

    return run


def noisy(text, depth, *, circular=True, **options):
    model = RunModel(coverage=depth, read_length=1500, substitution_rate=0.01, **options)
    return [read.decode() for read in draw_run(as_genome([text], circular), model, 1).reads]


def numbers(result):
    return {key: value for key in NUMBERS if (value := getattr(result, key)) is not None}


def test_a_thin_sample_is_brought_to_the_depth_that_covers_it(rng, spantig_command, tmp_path):
    size = 60_000
    reads = write_fasta(tmp_path / "reads.fa", noisy(random_dna(rng, size), 2.5))
    _, printed, _ = spantig_command("assemble", reads, "-t", 1, "-o", tmp_path / "out")
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary["total_length"] < 0.85 * size
    needed = depth_to_cover(size, ReadLengths.fixed(1500))
    assert needed < 2.5 + summary["more_bases"] / size < 1.7 * needed  # a hundred reads say little
    assert summary["more_bases"] == pytest.approx(1500 * summary["more_reads"], rel=0.001)
    assert (summary["finish_chance"], summary["read_length_needed"]) == (0.9, None)
    assert summary["advice"] in printed


@pytest.mark.parametrize(
    ("plan", "depth", "verdict"), [("a b", 4, "incomplete"), ("a R b R'", 15, "ambiguous")]
)
def test_the_advised_reads_finish_most_samples(rng, plan, depth, verdict):
    def judged(reads):
        problem = Problem(as_reads(reads), Molecules(), True, 1)
        assembly = multibridging(problem)
        outcome = Outcome(assembly, "multibridging", len(reads), [])
        return assembly.verdict, advise(outcome, problem).more_bases

    finished = []
    for _ in range(100):
        genome = plant(rng, plan, a=3000, b=2500, R=294)
        reads = shotgun(rng, genome, 300, depth)
        if len(finished) < 10 and (first := judged(reads))[0] == verdict:
            more = shotgun(rng, genome, 300, (first[1] or 0) / len(genome))
            finished.append(judged(reads + more)[0] == "unique")
    assert sum(finished) >= 7  # 9 in 10 gives fewer about once in 100 times


def test_a_finished_sample_needs_nothing(rng, assembled):
    result = assembled(shotgun(rng, random_dna(rng, 5000), 300, 25))
    assert (result.verdict, result.advice, numbers(result)) == ("unique", None, {})


def test_no_reads_are_advised_for_a_gap_that_chance_did_not_make(rng, assembled):
    reads = noisy(random_dna(rng, 25_000), 30, circular=False, ends="tapered")
    result = assembled(reads)
    assert (result.verdict, numbers(result)) == ("incomplete", {})
    assert "unlikely to help" in result.advice
    assert assembled(reads, topology="linear").advice is None


def test_a_thin_plasmid_is_judged_by_its_own_depth(rng, assembled):
    reads = noisy(random_dna(rng, 30_000), 18) + noisy(random_dna(rng, 25_000), 4)
    result = assembled(reads)
    assert result.verdict == "incomplete"
    assert result.more_reads > len(reads)


@pytest.mark.parametrize("depth", [6, 25])
def test_a_repeat_that_no_read_can_span_takes_longer_reads(rng, assembled, depth):
    genome = plant(rng, "a R b R c R", a=9000, b=8000, c=7000, R=600)
    result = assembled(shotgun(rng, genome, 300, depth))
    assert numbers(result) == {"read_length_needed": pytest.approx(602, abs=10)}
    assert ("only close the gaps" in result.advice) == (result.verdict == "incomplete")


@pytest.mark.parametrize("min_reads", [1, 2])
def test_depth_is_found_from_the_part_that_contigs_cover(min_reads):
    levels = depth_levels(2)
    depths = np.random.default_rng(1).poisson(2 * np.repeat(levels, 5000))
    seen = depths[depths >= min_reads]
    found = depth_and_share(seen.mean(), levels, min_reads)
    assert found == pytest.approx((2, len(seen) / len(depths)), rel=0.02)


@pytest.mark.parametrize("gradient", [1, 2, 4])
def test_the_gradient_is_learned_from_the_reads(gradient):
    size, weights = 1_000_000, gradient ** np.linspace(0, 1, 10**6)
    start = np.random.default_rng(1).choice(size, 10_000, p=weights / weights.sum())
    flags, pairs = np.zeros(len(start), bool), np.zeros((len(start), 2), np.int64)
    own = Coverage(size, False, start, start, start + 1000, flags, flags, pairs, pairs > 0)
    spread = weigh_gradients([own], 1000) @ LEVELS.std(axis=1)
    assert spread == pytest.approx(depth_levels(gradient).std(), abs=0.05)
