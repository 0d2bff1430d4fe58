import numpy as np
import pytest

from spantig import UsageError, find_repeats, simulate_genome, simulate_reads
from spantig.formats.tables import read_table

from genomes import cut, random_dna, read_fasta, revcomp, write_fasta


@pytest.fixture
def simulate(tmp_path, rng):
    """Simulate from records of 3,000 and 1,000 bases: the truth, with each read beside it."""
    records = {"r0": random_dna(rng, 3000), "r1": random_dna(rng, 1000)}
    genome = write_fasta(tmp_path / "genome.fa", records.values())

    def run(**settings):
        simulate_reads(
            genome, tmp_path / "out", **{"read_length": 200, "coverage": 100, **settings}
        )
        reads = read_fasta(tmp_path / "out/reads.fasta")
        rows = read_table(tmp_path / "out/truth.tsv")
        assert list(reads) == [row["read"] for row in rows]
        for row in rows:
            start, end = int(row["start"]), int(row["end"])
            template = cut(records[row["record"]], start, end - start)
            row["template"] = revcomp(template) if row["strand"] == "-" else template
            row["sequence"] = reads[row["read"]]
        return rows

    return run


@pytest.mark.parametrize("topology", ["linear", "circular"])
@pytest.mark.parametrize(("strands", "reversed_share"), [("both", 0.5), ("forward", 0)])
def test_exact_reads_are_where_the_truth_says(simulate, topology, strands, reversed_share):
    rows = simulate(topology=topology, strands=strands)
    assert len(rows) == 2000
    assert all(row["sequence"] == row["template"] and len(row["sequence"]) == 200 for row in rows)
    assert np.mean([row["strand"] == "-" for row in rows]) == pytest.approx(reversed_share, rel=0.1)
    assert any(int(row["end"]) > 3000 for row in rows) == (topology == "circular")


def test_starts_are_uniform_over_all_records(simulate):
    rows = simulate(topology="circular", coverage=400)
    starts = [int(row["start"]) + 3000 * (row["record"] == "r1") for row in rows]
    counts = np.bincount(np.array(starts) // 100)
    # Chi-squared with 39 degrees of freedom lies here 999 times in 1,000.
    assert 16 < ((counts - 200) ** 2 / 200).sum() < 75


def test_substitutions_come_at_their_rate_and_always_change_the_base(simulate):
    rows = simulate(substitution_rate=0.05)
    changed = [sum(map(str.__ne__, row["sequence"], row["template"])) for row in rows]
    assert changed == [int(row["substitutions"]) for row in rows]
    assert sum(changed) == pytest.approx(0.05 * 400_000, rel=0.03)


@pytest.mark.parametrize("kind", ["insertion", "deletion"])
def test_indels_come_at_their_rate(simulate, kind):
    rows = simulate(**{f"{kind}_rate": 0.05})
    assert sum(int(row[f"{kind}s"]) for row in rows) == pytest.approx(0.05 * 400_000, rel=0.03)
    for row in rows:
        shorter, longer = row["template"], row["sequence"]
        if kind == "deletion":
            shorter, longer = longer, shorter
        assert len(longer) - len(shorter) == int(row[f"{kind}s"])
        letters = iter(longer)
        assert all(base in letters for base in shorter)


def test_the_seed_decides_and_the_threads_do_not(simulate):
    rates = {"substitution_rate": 0.02, "insertion_rate": 0.01, "deletion_rate": 0.01}
    assert simulate(threads=1, **rates) == simulate(threads=3, **rates) != simulate(seed=2, **rates)


@pytest.mark.parametrize("topology", ["linear", "circular"])
def test_a_read_is_cut_to_a_shorter_record(simulate, topology):
    rows = simulate(read_length=2000, topology=topology)
    assert {(row["record"], len(row["sequence"])) for row in rows} == {("r0", 2000), ("r1", 1000)}
    assert all(row["sequence"] == row["template"] for row in rows)
    with pytest.raises(UsageError, match="Lower --read-length"):
        simulate(read_length=3001)


def test_log_normal_lengths_have_their_mean_and_n50(simulate):
    lengths = np.sort([len(row["sequence"]) for row in simulate(read_length=50, n50=80)])
    assert (len(lengths), lengths.mean()) == pytest.approx((8000, 50), rel=0.04)
    assert lengths[np.cumsum(lengths) > lengths.sum() / 2][0] == pytest.approx(80, rel=0.06)


def test_lengths_can_come_from_other_reads(simulate, tmp_path):
    run = write_fasta(tmp_path / "run.fa", ["A" * 100, "", "C" * 100, "G" * 400])
    lengths = [len(row["sequence"]) for row in simulate(read_length=None, lengths_from=run)]
    assert (set(lengths), np.mean(lengths)) == ({100, 400}, pytest.approx(200, rel=0.05))


@pytest.mark.parametrize("seed", range(5))
def test_a_planted_genome_has_just_the_repeats_asked_for(tmp_path, seed):
    planted = {
        "repeat": ["900:400:5"],
        "interleaved": ["600:200"],
        "triple": [150],
        "inverted": [250],
    }
    simulate_genome(tmp_path, length=30_000, seed=seed, **planted)
    found = find_repeats(tmp_path / "genome.fasta", tmp_path / "out")
    assert (found.genome_length, found.longest_repeat, found.longest_inverted) == (30_000, 400, 250)
    assert (found.longest_interleaved, found.longest_triple) == (200, 150)
    # A few bases of a flank may match by chance.
    assert 900 <= found.longest_flanked_repeat < 930
    assert 601 <= found.flanked_critical_length < 630
    longest = read_table(tmp_path / "out/flanked.tsv")[0]
    assert (longest["exact_length"], longest["class"]) == ("400", "homologous")

    (genome,) = read_fasta(tmp_path / "genome.fasta").values()
    first, second = (row for row in read_table(tmp_path / "truth.tsv") if row["kind"] == "repeat")
    ours, theirs = (range(int(row["start"]), int(row["end"])) for row in (first, second))
    differing = [a for a, b in zip(ours, theirs, strict=True) if genome[a] != genome[b]]
    assert differing == list(map(int, first["sites"].split()))
    assert len(differing) == 5


@pytest.mark.parametrize(
    ("repeat", "message"),
    [
        ("5x", "LENGTH"),
        ("50:60", "exact length"),
        ("500:100:2", "4 to 200 sites"),
        (600, "--length"),
    ],
)
def test_repeats_that_cannot_be_planted(tmp_path, repeat, message):
    with pytest.raises(UsageError, match=message):
        simulate_genome(tmp_path, length=1000, repeat=[repeat])
