"""The formulas against Monte Carlo, and the answers that `plan` gives."""

import json
import math
from itertools import combinations

import numpy as np
import pytest

from spantig import plan_run, run_trials, simulate_genome
from spantig.formats.tables import read_table
from spantig.plan.bridging import CopySets, Exposures
from spantig.plan.coverage_gaps import expected_gaps
from spantig.plan.noise import iid_length, phasing_reads, wrong_majority
from spantig.plan.shared_copies import SharedCopies
from spantig.stats.lengths import ReadLengths
from spantig.stats.likelihood import chance_of_fewer
from spantig.trials.tally import wilson_interval

from genomes import as_genome, plant, write_fasta

LENGTHS = [ReadLengths.fixed(300), ReadLengths.log_normal(200, 300)]


def shotgun(lengths, size, rate, runs):
    """The starts and ends of each run's reads, in order, on a circle that is gone round twice."""
    random = np.random.default_rng(1)
    for count in random.poisson(rate * size, runs):
        start = np.sort(random.integers(size, size=count))
        end = start + lengths.draw(random, count)
        yield np.append(start - size, start), np.append(end - size, end)


def near(chance, runs):
    return pytest.approx(chance, abs=4 * math.sqrt(chance * (1 - chance) / runs))


@pytest.fixture
def planted(tmp_path):
    def make(length=40_000, **repeats):
        simulate_genome(tmp_path / "genome", length=length, **repeats)
        return tmp_path / "genome/genome.fasta"

    return make


@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize(
    "copies",
    [
        [(1000, 200), (3000, 250)],
        [(1000, 200), (1030, 200), (1060, 190)],  # one read can bridge them all
        [(1000, 250), (1020, 180), (1020, 180), (1010, 270)],  # nested and doubled
    ],
)
def test_the_chance_that_copies_are_unbridged(lengths, copies):
    start, length = np.array([copies]).transpose(2, 0, 1)
    exposures = Exposures(CopySets(0 * start, start, length), as_genome(["A" * 5000]), flank=1)
    mean, runs = 0.008 * exposures.of(lengths), 4000
    bridging = np.array(
        [
            ((first < start.T) & (last > (start + length).T)).any(axis=0).sum()
            for first, last in shotgun(lengths, 5000, 0.008, runs)
        ]
    )
    for count in (1, 3):
        assert (bridging < count).mean() == near(chance_of_fewer(count, mean)[0], runs)


@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize(
    "sets",
    [
        [[(1000 + 20 * n, 220 - 5 * n)] for n in range(5)],
        list(combinations([(1000 * n, 220) for n in range(1, 5)], 2)),
    ],
    ids=["overlapping stretches", "each two of four copies"],
)
def test_sets_that_share_copies_are_counted_together(lengths, sets):
    start, length = np.array(sets).transpose(2, 0, 1)
    copies, genome, rate, runs = (
        CopySets(0 * start, start, length),
        as_genome(["A" * 5000]),
        0.015,
        4000,
    )
    apart = np.exp(-rate * Exposures(copies, genome, flank=1).of(lengths))
    shared = SharedCopies(copies, np.ones(len(sets), bool), genome, flank=1)
    together = apart * shared.discount(lengths)(rate)
    bridged = np.mean(
        [
            ((first < start[..., None]) & (last > (start + length)[..., None]))
            .any(axis=(1, 2))
            .all()
            for first, last in shotgun(lengths, 5000, rate, runs)
        ]
    )
    assert np.prod(1 - together) == near(bridged, runs)
    assert np.prod(1 - apart) != near(bridged, runs)


def test_copies_with_ragged_ends_each_count_once(rng, tmp_path):
    """Several stretches of each copy occur three times, and one read bridges them all."""
    sizes = dict.fromkeys("abcde", 5000) | {"R": 900, "S": 3, "T": 3}
    genome = plant(rng, "a S R T b S R c T' R' S' d R T e", **sizes)
    found = plan_run(write_fasta(tmp_path / "g.fa", [genome]), read_length=1000, coverage=30)
    lowest, highest = ((1 - math.exp(-0.03 * (999 - n))) ** 4 for n in (909, 900))
    assert lowest < found.chance["multibridging"] < highest


@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize("k", [0, 80])
def test_the_number_of_coverage_gaps(lengths, k):
    size, rate, gaps = 20_000, 0.02, []
    for start, end in shotgun(lengths, size, rate, 500):
        start, end = start[end - start > k], end[end - start > k]
        gaps.append(((np.maximum.accumulate(end)[:-1] - start[1:] < k) & (start[1:] >= 0)).sum())
    expected = expected_gaps(as_genome(["A" * size]), lengths, np.array([k]))(rate)[0]
    assert np.mean(gaps) == pytest.approx(expected, abs=4 * math.sqrt(expected / 500))


def test_the_depths_for_one_interleaved_pair_are_the_papers(planted):
    size, length, failure = 200_000, 1100, 0.01
    found = plan_run(planted(size, repeat=[3000], interleaved=[1000]), read_length=length).coverage
    bridging = length / (2 * (length - 1000 - 1))
    assert found["lower_bound"] == pytest.approx(bridging * math.log(1 / (2 * failure)), rel=0.002)
    assert found["multibridging"] == pytest.approx(bridging * math.log(1 / failure), rel=0.002)
    for curve, k in (("lander_waterman", 0), ("debruijn", 1001)):
        rate = found[curve] / length
        assert rate * size * math.exp(-rate * (length - k)) == pytest.approx(failure, rel=0.02)
    assert found["greedy"] is None


@pytest.mark.parametrize("n50", [None, 420])
@pytest.mark.parametrize("algorithm", ["greedy", "debruijn", "simplebridging", "multibridging"])
def test_the_chance_is_what_the_assembler_achieves(planted, tmp_path, algorithm, n50):
    genome = planted(15_000, repeat=[280], interleaved=[270], inverted=[275])
    asked = {"read_length": 330, "n50": n50, "success": 0.7, "algorithms": [algorithm]}
    (point,) = run_trials(genome, tmp_path / "out", replicates=50, **asked).points
    assert (point.predicted, point.wrong) == (pytest.approx(0.7, abs=0.002), 0)
    assert point.rate == near(0.7, 50)
    assert len(read_table(tmp_path / "out/outcomes.tsv")) == 50


def test_a_repeat_between_two_molecules_must_be_bridged(rng, tmp_path):
    linear = write_fasta(
        tmp_path / "g.fa", plant(rng, "a R b | c R' d", R=900, a=3000, b=3000, c=3000, d=3000)
    )
    assert plan_run(linear, read_length=800, strands="forward").gigabases > 0
    result = plan_run(linear, read_length=800)
    assert (result.coverage["lower_bound"], result.gigabases) == (None, None)
    assert "the shared repeat" in result.advice


def test_no_depth_will_do_until_a_few_reads_are_long_enough(planted, tmp_path):
    genome = planted(triple=[1000])
    result = plan_run(genome, tmp_path / "out", read_length=900, coverage=50)
    assert (result.least_read_length, result.chance["multibridging"]) == (1002, 0)
    assert "span the triple repeat of 1,000 bases at genome:" in result.advice
    assert json.loads((tmp_path / "out/summary.json").read_text())["coverage"]["greedy"] is None
    for row in read_table(tmp_path / "out/curves.tsv"):
        assert bool(row["multibridging"]) == (int(row["read_length"]) > 1001)
        assert float(row["multibridging"] or "inf") >= float(row["lower_bound"] or "inf")

    run = write_fasta(tmp_path / "run.fa", ["A" * 900] * 9 + ["A" * 2000])
    result = plan_run(genome, lengths_from=run, coverage=20)
    unbridged = math.exp(-20 / 1010 * 0.1 * 999)
    assert result.chance["multibridging"] == pytest.approx((1 - unbridged) ** 3, abs=0.001)


def test_the_critical_window_ends_where_covering_is_enough(planted):
    genome = planted(interleaved=[1000])
    first, last = plan_run(genome, read_length=1000).critical_window
    inside, beyond = (plan_run(genome, read_length=n).coverage for n in (last - 2, last + 1))
    assert first == 1001
    assert inside["lower_bound"] > inside["lander_waterman"]
    assert beyond["lower_bound"] == beyond["lander_waterman"]


def test_with_errors_only_phasing_resolves_what_no_read_spans(planted):
    genome = planted(200_000, interleaved=["3000:1000"])
    exact, noisy = (plan_run(genome, read_length=1500, error_rate=p) for p in (0, 0.01))
    assert (noisy.coverage["multibridging"], noisy.algorithm) == (None, "xphased")
    assert (
        exact.coverage["multibridging"]
        < noisy.coverage["xphased"]
        < 3 * exact.coverage["multibridging"]
    )
    assert plan_run(genome, read_length=4000, error_rate=0.01).coverage["multibridging"] < 20


def test_the_figures_of_lam_table_1():
    assert [3 * wrong_majority(0.01, n) for n in (1, 3, 5)] == pytest.approx(
        [0.06, 0.0036, 0.00024], rel=0.05
    )
    assert phasing_reads(0.01, 0.05) == 3
    assert 30 < iid_length(0.01, 0.05, 5_000_000) < iid_length(0.1, 0.05, 5_000_000) < 200


def test_wilson_intervals_as_newcombe_gives_them():
    assert (wilson_interval(81, 263), wilson_interval(0, 20)) == ((0.2553, 0.3662), (0, 0.1611))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--read-length 500 --success 1", "No depth makes success certain"),
        ("--read-length 500 --success nan", "--success cannot be nan"),
        ("--read-length 500 --coverage -3", "Give a depth above 0"),
        ("--read-length 5000", "do not fit"),
        ("--read-length 0", "--read-length cannot be 0"),
        ("--read-length 500 --n50 400", "--n50 cannot be 400"),
        ("--read-length 500 --error-rate 0.6", "--error-rate cannot be 0.6"),
        ("--read-length 500 --genome-size 5000", "either GENOME or --genome-size"),
        ("--read-length 500 --gradient 2", "Give their --error-rate too"),
        ("", "either --read-length or --lengths-from"),
    ],
)
def test_impossible_parameters_get_one_message(
    planted, spantig_command, tmp_path, options, message
):
    status, _, printed = spantig_command(
        "plan", planted(2000), "-o", tmp_path / "out", *options.split()
    )
    assert (status, message in printed, printed.count("\n")) == (2, True, 1)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("records", [["AC"], ["ACGTT" * 50, "A"], ["N" * 200 + "ACGTTGCA"]])
@pytest.mark.parametrize("error_rate", [0, 0.2])
def test_odd_genomes_get_an_answer(tmp_path, records, error_rate):
    genome = write_fasta(tmp_path / "g.fa", records)
    result = plan_run(genome, tmp_path / "out", read_length=2, n50=2, error_rate=error_rate)
    assert result.advice.startswith("No depth will do")
