"""Reads with errors, from end to end."""

import json
import random
from collections import defaultdict
from unittest.mock import Mock

import numpy as np
import pytest

from spantig import assemble_reads, find_repeats
from spantig.assemble.algorithms import EXACT
from spantig.consensus.agreement import reconcile
from spantig.formats.tables import read_table
from spantig.tiles.settings import Settings
from spantig.tiles.unitigs import UnitigGraph

from genomes import cut, random_dna, read_fasta, revcomp, shotgun, write_fasta
from lam_experiments import like_marinus, phasing_e_coli, phasing_synthetic, with_indels
from noise import mixed, noisy_reads, with_errors
from noisy_cases import PLANS, plant_copies, trial
from noisy_judge import edits_from, has_false_join, is_wrong, judge

ADAPTER = "AATGTACTTCGTTCAGTTACGTATTGCTAAGGTTAA"


@pytest.fixture
def run(tmp_path):
    """Assemble files: the result, and the contigs by their headers."""

    def assemble(reads, **options):
        path = write_fasta(tmp_path / "reads.fa", reads)
        return assemble_reads(path, tmp_path / "out", **options), read_fasta(
            tmp_path / "out/assembly.fasta"
        )

    return assemble


def assert_are_the_circles(contigs, circles, edits=0):
    assert len(contigs) == len(circles)
    for (header, contig), circle in zip(contigs.items(), circles, strict=True):
        assert f"length={len(contig)} depth=" in header
        assert header.endswith("circular=true")
        assert (
            edits_from(contig, circle, circular=True) + abs(len(contig) - len(circle)) <= 2 * edits
        )


@pytest.mark.parametrize(("rate", "edits"), [(0.0001, 0), (0.001, 0), (0.02, 0), (0.12, 15)])
def test_auto_finds_what_the_reads_are(run, rng, rate, edits):
    genome = random_dna(rng, 30_000)
    result, contigs = run(noisy_reads(rng, genome, 2500, 30, mixed(rate), spread=0.4))
    assert (result.verdict, result.algorithm) == ("unique", "xphased")
    assert result.error_rate == pytest.approx(rate, rel=0.1, abs=0.0003)
    assert (result.depth, result.genome_size) == pytest.approx((30, 30_000), rel=0.15)
    assert_are_the_circles(contigs, [genome], edits)


def test_exact_reads_are_not_corrected(run, rng, tmp_path):
    genome = random_dna(rng, 20_000)
    run(noisy_reads(rng, genome, 2000, 20, mixed(0.02)))
    result, _ = run(shotgun(rng, genome, 2000, 20))
    assert (result.algorithm, result.error_rate, result.genome_size) == ("multibridging", 0, 20_000)
    assert not (tmp_path / "out/resolved.tsv").exists()


@pytest.mark.parametrize("kind", ["interleaved", "inverted", "triple"])
def test_phasing_resolves_what_no_read_spans(run, rng, tmp_path, kind):
    (genome,) = plant_copies(rng, PLANS[kind], 10_000, 6000, apart=700)
    reads = noisy_reads(rng, genome, 2000, 40, mixed(0.025))
    result, contigs = run(reads)
    assert result.verdict == "unique"
    assert_are_the_circles(contigs, [genome])
    rows = read_table(tmp_path / "out/resolved.tsv")
    assert len(rows) == sum(PLANS[kind].count(name) for name in "RS")
    for row in rows:
        assert (row["evidence"], row["bridging_reads"]) == ("phased sites", "0")
        assert int(row["phased_sites"]) in (8, 9)
        assert int(row["end"]) - int(row["start"]) == pytest.approx(6000, abs=300)
        assert 0 < float(row["chance_wrong"]) < 0.001
    assert run(reads, algorithm="multibridging")[0].verdict == "ambiguous"


@pytest.mark.parametrize("kind", ["interleaved", "inverted", "triple"])
def test_identical_copies_stay_ambiguous(run, rng, tmp_path, kind):
    (genome,) = plant_copies(rng, PLANS[kind], 10_000, 6000, apart=0)
    result, contigs = run(noisy_reads(rng, genome, 2000, 40, mixed(0.025)))
    assert result.verdict == "ambiguous"
    assert sum(edits_from(contig, genome, circular=True) for contig in contigs.values()) <= 2
    assert read_table(tmp_path / "out/resolved.tsv") == []
    for row in read_table(tmp_path / "out/unresolved.tsv"):
        assert (kind in row["kind"], int(row["length"])) == (True, pytest.approx(6000, rel=0.02))

    text = {header.split()[0]: contig for header, contig in contigs.items()}
    lines = [line.split() for line in (tmp_path / "out/graph.gfa").read_text().splitlines()]
    for _, source, source_sign, target, target_sign, cigar in (x for x in lines if x[0] == "L"):
        first = text[source] if source_sign == "+" else revcomp(text[source])
        second = text[target] if target_sign == "+" else revcomp(text[target])
        assert first.endswith(second[: int(cigar[:-1])])


@pytest.mark.parametrize("algorithm", list(EXACT))
def test_each_algorithm_takes_noisy_reads_and_gives_each_copy_its_bases(
    run, rng, tmp_path, algorithm
):
    (genome,) = plant_copies(rng, PLANS["interleaved"], 8000, 1200, apart=300)
    result, contigs = run(noisy_reads(rng, genome, 3000, 35, mixed(0.02)), algorithm=algorithm)
    assert (result.verdict, result.algorithm) == ("unique", algorithm)
    assert_are_the_circles(contigs, [genome])
    rows = read_table(tmp_path / "out/resolved.tsv")
    assert [row["evidence"] for row in rows] == ["bridging reads"] * 4
    assert all(8 < int(row["bridging_reads"]) < 40 for row in rows)


def test_diverged_repeats_do_not_make_exact_reads_look_noisy(run, rng):
    family = random_dna(rng, 1500)
    genome = "".join(with_errors(rng, family, 0.05) + random_dna(rng, 1500) for _ in range(40))
    result, _ = run(shotgun(rng, genome, 5000, 20))
    assert (result.verdict, result.error_rate) == ("unique", 0)


def as_a_real_run(rng, reads):
    """Miscounted runs, adapters, junk, chimeras, and reads that fold back on themselves."""

    def miscounted(read):
        for run in (base * 5 for base in "ACGT"):
            first, *rest = read.split(run)
            read = first + "".join(run[: rng.choices([4, 5], [1, 3])[0]] + part for part in rest)
        return read

    spoilt = []
    for read in map(miscounted, reads):
        other = rng.choices(
            [rng.choice(reads), revcomp(read), random_dna(rng, 1500), ""], [3, 1, 1, 95]
        )[0]
        spoilt.append(
            with_errors(rng, ADAPTER, 0.05) + read + other + revcomp(ADAPTER)[: rng.randrange(36)]
        )
    junk = [random_dna(rng, 3000), "".join(rng.choices("GA", k=3000)), "N" * 500, "A"]
    return spoilt + junk * 5


@pytest.mark.parametrize("seed", [1, 2])
def test_what_real_runs_hold(run, seed):
    rng = random.Random(seed)
    (genome,), plasmid = (
        plant_copies(rng, "a R b R' c R", 15_000, 1500, apart=0),
        random_dna(rng, 2500),
    )
    reads = noisy_reads(rng, genome, 4000, 35, mixed(0.03), spread=0.6)
    # A small circle is read round more than once.
    laps = (cut(plasmid, rng.randrange(2500), rng.randint(1000, 7000)) for _ in range(300))
    reads += [with_errors(rng, rng.choice([str, revcomp])(lap), *mixed(0.03)) for lap in laps]
    result, contigs = run(as_a_real_run(rng, reads))
    assert result.verdict == "unique"
    assert_are_the_circles(contigs, [genome, plasmid], edits=4)


def test_great_depth_is_thinned_and_a_plasmid_survives(run, rng, caplog):
    genome, plasmid = random_dna(rng, 15_000), random_dna(rng, 1500)
    reads = noisy_reads(rng, genome, 3000, 1000, mixed(0.02), spread=0.4)
    result, contigs = run(reads + noisy_reads(rng, plasmid, 1500, 2000, mixed(0.02)))
    assert (result.verdict, "are used: the longest" in caplog.text) == ("unique", True)
    assert result.reads_used < result.reads / 8
    assert result.depth == pytest.approx(1000, rel=0.3)
    assert_are_the_circles(contigs, [genome, plasmid])


def test_thin_coverage_gives_what_contigs_there_are(run, rng):
    genome = random_dna(rng, 100_000)
    result, contigs = run(noisy_reads(rng, genome, 3000, 4, mixed(0.03)))
    assert (result.verdict, result.total_length > 50_000) == ("incomplete", True)
    assert all(
        edits_from(contig, genome, True, within=0.04) < len(contig) for contig in contigs.values()
    )


@pytest.mark.parametrize("kind", ["junk", "too noisy"])
def test_reads_that_make_no_contig_are_refused(spantig_command, rng, tmp_path, kind):
    reads = [random_dna(rng, 2000) for _ in range(100)]
    if kind == "too noisy":
        reads = noisy_reads(rng, random_dna(rng, 20_000), 2000, 10, mixed(0.4))
    path = write_fasta(tmp_path / "reads.fa", reads)
    status, _, printed = spantig_command("assemble", path, "-o", tmp_path / "out")
    assert (status, "too few of the reads overlap" in printed) == (2, True)
    assert not (tmp_path / "out").exists()


def test_the_files_do_not_depend_on_the_threads(run, rng, tmp_path):
    (genome,) = plant_copies(rng, PLANS["interleaved"], 5000, 3000, apart=500)
    reads, results = noisy_reads(rng, genome, 1500, 30, mixed(0.07)), []
    for threads in (1, 3):
        run(reads, threads=threads)
        results.append({path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()})
    assert results[0] == results[1]
    assert json.loads(results[0]["summary.json"])["verdict"] == "unique"


def test_one_strand_and_a_line(rng):
    (genome,) = plant_copies(rng, "a R b R c", 6000, 800, apart=0)
    reads = noisy_reads(rng, genome, 1500, 30, mixed(0.03), circular=False, both_strands=False)
    judged = judge(reads, [genome], linear=True, both_strands=False)
    assert (judged.verdict, is_wrong(judged)) == ("unique", False)


@pytest.mark.parametrize("seed", range(6))
def test_an_array_that_no_read_spans_is_never_given_a_length(seed):
    rng = random.Random(seed)
    (genome,) = plant_copies(rng, "a U b", 5000, 1150, apart=0)
    judged = judge(noisy_reads(rng, genome, 1000, 45, mixed(0.03)), [genome])
    assert judged.verdict != "unique"


@pytest.mark.parametrize("seed", range(2 * len(PLANS)))
def test_no_trap_gives_a_wrong_unique_or_a_false_join(seed):
    assert not is_wrong(trial(seed)[1])


def test_the_judge_sees_false_joins_in_a_contig_and_where_it_closes(rng):
    a, b, repeat = (random_dna(rng, 1000) for _ in range(3))

    def is_false(text, circular):
        contig = Mock(sequence=text.encode(), circular=circular)
        return has_false_join(contig, [a + repeat + b + repeat], circular=True)

    assert not is_false(with_errors(rng, revcomp(b + repeat + a), *mixed(0.01)), circular=False)
    assert not is_false(b + repeat + a + repeat, circular=True)
    assert is_false(a + repeat + a, circular=False)
    assert is_false(a + repeat, circular=True)


@pytest.mark.parametrize("experiment", [lambda seed: with_indels(200, 23, seed), phasing_synthetic])
def test_a_sample_of_the_published_experiments(experiment):
    outcomes = [experiment(seed) for seed in range(1, 4)]
    assert (outcomes.count("success") >= 2, "wrong" in outcomes) == (True, False)


@pytest.mark.parametrize(
    ("experiment", "seed"),
    [
        pytest.param(phasing_e_coli, 8, id="a spacer differs between two rRNA operons"),
        pytest.param(phasing_e_coli, 6, id="a molecule ends thinly beyond the operon"),
        pytest.param(phasing_synthetic, 11, id="the reads of one copy say little"),
        pytest.param(phasing_synthetic, 52, id="those of neither copy are enough alone"),
        pytest.param(phasing_synthetic, 206, id="a site lies beside a fork"),
    ],
)
def test_the_path_through_a_repeat_at_20_percent_indels(experiment, seed):
    assert experiment(seed) == "success"


def test_the_stand_in_for_p_marinus_has_the_papers_repeats(tmp_path):
    genome = write_fasta(tmp_path / "genome.fa", [like_marinus(1)])
    found = find_repeats(genome, strands="forward", topology="circular")
    assert (found.longest_repeat, found.longest_triple, found.longest_interleaved) == (
        1784,
        770,
        92,
    )
    assert (found.longest_flanked_repeat, found.flanked_critical_length) == (1817, 803 + 1)


@pytest.mark.parametrize("arms", ["alike", "unrelated"])
def test_reads_that_stray_in_a_repeat_follow_the_rest_of_their_copy(rng, arms):
    """Unitigs 0 and 10 are flanks, 2 and 8 are shared, and 4 and 6 are the arms of a bubble."""
    texts = [random_dna(rng, size) for size in (5000, 300, 200, 210, 300, 5000)]
    if arms == "alike":
        texts[3] = with_errors(rng, texts[2], *mixed(0.15))
    lengths, depths = np.repeat(list(map(len, texts)), 2), np.repeat([1, 3, 2, 2, 3, 1.0], 2)
    leaving = defaultdict(dict, {unitig: {0: 1, 1: 1} for unitig in range(2, 10)})
    graph = UnitigGraph(
        lengths, depths, np.ones(12), depths, lengths * 1.0, lengths < 0, 1, leaving
    )
    ways = [[0, 2, 4, 8, 10]] * 6 + [[0, 2, 6, 8, 10], [7, 3, 1], [2, 6, 8]]
    draft = Mock(describe=lambda: np.array([(n, 0, c) for n, way in enumerate(ways) for c in way]))
    draft.sequences = lambda: [text.encode() for text in texts]
    reconcile(draft, graph, Settings(0.05, 1200, 10**6))
    rerouted = {route: way.tolist() for (route, way), _ in draft.reroute.call_args_list}
    assert rerouted == ({6: [0, 2, 4, 8, 10], 8: [2, 4, 8]} if arms == "alike" else {})
    draft.shorten.assert_called_once_with(7, 1, 3)


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(734, id="the graph has fewer units than the draft"),
        pytest.param(140, id="the middle unit has a variant"),
        pytest.param(1004, id="the units are unitigs of their own"),
        pytest.param(2084, id="a read inside seems to reach both flanks"),
    ],
)
def test_no_contig_guesses_at_an_array_that_no_read_spans(seed):
    _, judged = trial(seed)
    assert (judged.verdict, judged.false_join) == ("ambiguous", False)


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(125, id="thin copies pass for forms"),
        pytest.param(431, id="the gap passes for the end of a molecule"),
        pytest.param(386, id="reads that were cut short pass for a dead end"),
        pytest.param(143, id="reads stay cut at a fork that has gone"),
        pytest.param(331, id="a thin plasmid passes for the chromosome"),
    ],
)
def test_a_gap_beside_a_repeat_makes_no_false_join(seed):
    _, judged = trial(seed)
    assert (judged.verdict, judged.false_join) == ("incomplete", False)


@pytest.mark.parametrize("seed", [272, 690])
def test_a_seed_beyond_a_fork_does_not_settle_it(seed):
    """In each, one read has a seed in the wrong branch, and no other read bridges the repeat."""
    assert not is_wrong(trial(seed)[1])
