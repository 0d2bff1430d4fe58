"""The commands that plan and try a real run."""

from spantig.formats.tables import read_table

from genomes import random_dna, write_fasta

READS = "--read-length", 1500, "--n50", 3000, "--error-rate", 0.015, "--success", 0.9


def test_a_size_alone_gives_a_plan_and_its_files(spantig_command, tmp_path):
    status, printed, _ = spantig_command("plan", "--genome-size", 10**6, *READS, "-o", tmp_path)
    assert (status, "To leave no gap in 1 Mb" in printed) == (0, True)
    rows = read_table(tmp_path / "curves.tsv")
    assert all(float(row["xphased"]) > float(row["lander_waterman"]) for row in rows)
    assert (tmp_path / "feasibility.svg").exists()


def test_trials_with_errors_succeed_above_the_plan_and_not_below(spantig_command, rng, tmp_path):
    genome = write_fasta(tmp_path / "g.fa", [random_dna(rng, 30_000)], "circular=true")
    points = "--depth-factor", 0.2, "--depth-factor", 2, "--replicates", 2
    spantig_command("trials", genome, *READS, *points, "-o", tmp_path / "out")
    thin, deep = read_table(tmp_path / "out/trials.tsv")
    assert (deep["algorithm"], deep["successes"], thin["incomplete"]) == ("xphased", "2", "2")
