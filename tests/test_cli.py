import json
import os
import subprocess
import sys

import pytest

import spantig
from spantig.formats import results

from genomes import plant, write_fasta


@pytest.fixture
def genome(tmp_path, rng, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sequence = plant(rng, "a R b R'", a=4000, b=3000, R=300)
    return write_fasta(tmp_path / "genome.fa", [sequence], "circular=true")


def summary_of(folder):
    return json.loads((folder / "summary.json").read_text())


@pytest.mark.parametrize(("length", "verdict"), [(200, "ambiguous"), (600, "unique")])
def test_the_whole_path(spantig_command, genome, tmp_path, length, verdict):
    status, out, err = spantig_command("repeats", genome)
    critical = summary_of(tmp_path / "spantig_repeats")["critical_length"]
    assert (status, err) == (0, "")
    assert 300 < critical < 310
    assert f"critical length, {critical} bases" in out

    quiet = spantig_command(
        "simulate", "reads", genome, "--read-length", length, "--coverage", 30, "--quiet"
    )
    assert quiet == (0, "", "")
    status, out, _ = spantig_command(
        "assemble", "spantig_reads/reads.fasta", "--algorithm", "multibridging", "-t", 1
    )
    assert (status, out.splitlines()[1]) == (0, f"Verdict: {verdict}")
    assert {"verdict", "assumptions", "contigs", "total_length"} < set(
        summary_of(tmp_path / "spantig_assembly")
    )

    before = set(tmp_path.iterdir())
    status, out, _ = spantig_command("pdr", genome, "spantig_assembly/assembly.fasta")
    score = float(out.splitlines()[-1].removeprefix("PDR Ratio: "))
    assert (status, score == 1, set(tmp_path.iterdir())) == (0, verdict == "unique", before)


def test_a_quiet_pdr_with_no_folder_still_gives_its_ratio(spantig_command, genome):
    assert spantig_command("pdr", genome, genome, "--quiet") == (0, "PDR Ratio: 1.000000000\n", "")
    assert spantig_command("pdr", genome, genome, "--quiet", "-o", "out") == (0, "", "")


SIMULATE = ["simulate", "reads", "--read-length", "50", "--coverage", "5"]


@pytest.mark.parametrize("command", [["repeats"], SIMULATE, ["assemble"], ["pdr", "genome.fa"]])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "bad.fa: cannot be read"),
        ("", "bad.fa: the file holds no"),
        (">p\nMEEP\n", "bad.fa, line 2:"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_nothing(
    spantig_command, genome, tmp_path, command, content, message
):
    if content is not None:
        (tmp_path / "bad.fa").write_text(content)
    status, out, err = spantig_command(*command, "bad.fa", "-o", "out")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"spantig: error: {message}")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "required"),
        (["repeats", "genome.fa", "--strands", "reverse"], "--strands"),
        (["repeats", "genome.fa", "-t", "0"], "--threads"),
        (["repeats", "genome.fa", "-o", "genome.fa/out"], "not a folder"),
        (["repeats", "."], "cannot be read"),
        (["assemble", "genome.fa", "--molecules", "0"], "--molecules"),
        ([*SIMULATE, "genome.fa", "--coverage", "nan"], "--coverage"),
        ([*SIMULATE, "genome.fa", "--coverage", "1e12"], "Lower --coverage"),
        ([*SIMULATE, "genome.fa", "--deletion-rate", "5"], "--deletion-rate"),
        ([*SIMULATE, "genome.fa", "--read-length", "9" * 400], "--read-length"),
        ([*SIMULATE, "genome.fa", "--seed", "-1"], "--seed"),
    ],
)
def test_wrong_usage_gets_one_message(spantig_command, genome, tmp_path, arguments, message):
    status, out, err = spantig_command(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert list(tmp_path.iterdir()) == [genome]


@pytest.mark.parametrize("reads", [["A", "C"], ["NNNNNNNNNNNN"]])
def test_reads_that_cannot_overlap_are_refused(spantig_command, tmp_path, reads):
    path = write_fasta(tmp_path / "reads.fa", reads)
    status, _, err = spantig_command("assemble", path, "-o", tmp_path / "out")
    assert (status, "Give longer reads" in err) == (2, True)


def test_an_input_is_never_overwritten(spantig_command, genome, tmp_path):
    before = genome.rename(tmp_path / "reads.fasta").read_text()
    status, _, err = spantig_command(*SIMULATE, "reads.fasta", "-o", ".")
    assert (status, "overwrite the input" in err) == (2, True)
    assert (tmp_path / "reads.fasta").read_text() == before


@pytest.mark.parametrize("accident", [OSError("No space left on device"), KeyboardInterrupt()])
def test_a_failed_run_leaves_the_last_one_whole(
    spantig_command, genome, tmp_path, monkeypatch, accident
):
    def files():
        return {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}

    def fail(*_, **__):
        raise accident

    spantig_command(*SIMULATE, genome, "-o", "out")
    before = files()
    monkeypatch.setattr(results.json, "dumps", fail)
    status, _, err = spantig_command(*SIMULATE, genome, "-o", "out", "--seed", 2)
    assert (status, err.count("\n"), files()) == (1, 1, before)


def test_help_imports_no_heavy_library():
    code = "import sys, spantig.cli; spantig.cli.build_parser().format_help(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "rich", "matplotlib", "spantig._core"} & set(loaded.stdout.split())


def test_the_python_interface(genome):
    assert all(hasattr(spantig, name) for name in spantig.__all__)
    with pytest.raises(AttributeError, match="cannot assign"):
        spantig.measure_pdr(genome, genome).pdr = 0
    with pytest.raises(spantig.UsageError, match="--topology"):
        spantig.find_repeats(genome, topology="round")


def test_a_reader_that_stops_early_causes_no_traceback(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "spantig", "init", tmp_path / "a"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
