"""Progress, the log, going on after a kill, and refusing what cannot fit."""

import logging
import os
import pickle
import re

import pytest

from spantig import InputError, assemble_reads
from spantig.assemble import closing, memory, noisy
from spantig.base.cost import assembly_cost
from spantig.base.journal import Journal
from spantig.base.memory import group_limits
from spantig.cli import console
from spantig.formats.checkpoints import Checkpoints
from spantig.project.needs import own_assembler_needs

from genomes import random_dna, write_fasta
from noise import mixed, noisy_reads


@pytest.fixture
def reads(rng, tmp_path):
    own = noisy_reads(rng, random_dna(rng, 12_000), 2000, 25, mixed(0.01))
    return write_fasta(tmp_path / "reads.fasta", own)


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def stop(*_):
    raise KeyboardInterrupt


def interrupted(monkeypatch, reads, output, **options):
    with monkeypatch.context() as patch:
        patch.setattr(closing, "_check", stop)
        with pytest.raises(KeyboardInterrupt):
            assemble_reads(reads, output, **options)


@pytest.mark.parametrize("scratch", [None, "elsewhere"])
def test_a_stopped_run_goes_on_from_its_last_step_to_the_same_files(
    reads, tmp_path, monkeypatch, scratch
):
    options = {"scratch": scratch and tmp_path / scratch}
    assemble_reads(reads, tmp_path / "whole")
    interrupted(monkeypatch, reads, tmp_path / "out", **options)
    monkeypatch.setattr(noisy, "raw_round", stop)
    assemble_reads(reads, tmp_path / "out", **options)
    assert files_in(tmp_path / "out") == files_in(tmp_path / "whole")
    assert not list(tmp_path.glob("**/.checkpoint*"))
    assert "Tiling the genome: 1 unitig of 12 kb." in (tmp_path / "out/assembly.log").read_text()


@pytest.mark.parametrize("change", ["base", "option", "damage"])
def test_other_reads_or_options_or_a_damaged_checkpoint_start_afresh(
    reads, tmp_path, monkeypatch, caplog, change
):
    interrupted(monkeypatch, reads, tmp_path / "out")
    if change == "base":
        reads.write_text(reads.read_text().replace("A", "C", 1))
    for path in tmp_path.glob("out/.checkpoint*/*") if change == "damage" else ():
        path.write_bytes(path.read_bytes()[:-9])
    caplog.set_level(logging.INFO, "spantig")
    result = assemble_reads(reads, tmp_path / "out", molecules=1 if change == "option" else None)
    assert (result.verdict, "earlier run" in caplog.text) == ("unique", False)
    assert not list(tmp_path.glob("out/.checkpoint*"))


def test_a_checkpoint_cannot_run_code(tmp_path):
    class Trap:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "ran"),)

    checkpoints = Checkpoints(tmp_path, "", [])
    checkpoints.save("step", 1)
    (path,) = tmp_path.glob(".checkpoint*/*")
    path.write_bytes(pickle.dumps(Trap()))
    with pytest.raises(KeyError):
        checkpoints.load("step")
    assert not (tmp_path / "ran").exists()


def test_reads_that_are_refused_leave_no_folder(rng, tmp_path):
    apart = write_fasta(tmp_path / "reads.fasta", [random_dna(rng, 3000) for _ in range(9)])
    with pytest.raises(InputError):
        assemble_reads(apart, tmp_path / "new/out")
    assert not (tmp_path / "new").exists()


def test_the_time_left_follows_the_pace_so_far(monkeypatch, caplog):
    clock = iter([0, 10, 10, 40])
    monkeypatch.setattr(
        "spantig.base.journal.time", type("Clock", (), {"monotonic": clock.__next__})
    )
    caplog.set_level(logging.INFO, "spantig")
    journal = Journal({"First": 0.1, "Second": 0.1, "Third": 0.8})
    for title in ("First", "Second"):
        journal.step(title, lambda: 7, lambda result: f"{result} found")
    assert [record.time_left for record in caplog.records] == [
        None,
        *map(pytest.approx, (90, 90, 160)),
    ]
    assert journal.outcomes == ["First: 7 found.", "Second: 7 found."]


@pytest.mark.parametrize(
    ("is_long", "flags", "is_listed"), [(1, [], 1), (0, [], 0), (1, ["--quiet"], 0)]
)
def test_a_long_run_lists_its_steps(
    reads, tmp_path, monkeypatch, spantig_command, is_long, flags, is_listed
):
    monkeypatch.setattr(console, "_LONG_RUN", 0 if is_long else 1e9)
    _, _, messages = spantig_command("assemble", reads, "-o", tmp_path / "out", *flags)
    assert bool(re.search(r"^0:00:\d\d Tiling the genome: 1 unitig", messages, re.M)) == is_listed


def test_a_run_that_cannot_fit_is_refused_before_the_work(
    reads, tmp_path, monkeypatch, spantig_command
):
    monkeypatch.setattr(memory, "available_bytes", lambda: 50e6)
    monkeypatch.setattr(noisy, "raw_round", stop)
    status, _, message = spantig_command("assemble", reads, "-o", tmp_path / "out")
    assert status == 2
    assert re.search(r"need about \d+ MB of memory, and this process may use 50 MB", message)


def test_the_limits_of_control_groups_are_found_in_both_versions(tmp_path):
    for name, text in (
        ("job/memory.max", "700"),
        ("job/step/memory.max", "max"),
        ("memory/a/memory.limit_in_bytes", "900"),
    ):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert list(group_limits("0::/job/step\n4:memory:/a\n3:cpu:/job\n", tmp_path)) == [700, 900]


def test_a_job_asks_for_the_estimate_and_a_margin(tmp_path):
    with (tmp_path / "reads.fastq").open("wb") as file:
        file.truncate(180 * 10**9)
    inputs = type("Inputs", (), {"reads": [str(tmp_path / "reads.fastq")], "pairs": []})
    needs = own_assembler_needs()
    assert 1.2 < needs["mem_mb"](None, inputs, 1) / assembly_cost(90e9).megabytes < 2
    assert needs["runtime"](None, inputs, 16, 1) < needs["runtime"](None, inputs, 1, 1) / 5
