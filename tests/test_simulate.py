import numpy as np
import pytest

from spantig import UsageError, simulate_reads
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


def test_records_shorter_than_a_read(simulate, caplog):
    assert {row["record"] for row in simulate(read_length=2000)} == {"r0"}
    assert "shorter than a read: r1" in caplog.text
    with pytest.raises(UsageError, match="Lower --read-length"):
        simulate(read_length=3001)
