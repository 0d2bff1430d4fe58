"""From MinKNOW's folder to one report, in two commands."""

import json
import os
import pty
import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

from spantig.formats.results import read_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table

from genomes import revcomp
from plates import KINDS, write_plate, write_sheet
from projects import ODD_NAME, ON_SLURM, Project, browser_path, require, require_cluster

PLATE = ["good", "empty", "truncated", "thin", "mixed", "repeat", "stray", "good"]


def started(folder, kinds):
    passed, truth = write_plate(folder, kinds)
    truth[ODD_NAME] = truth.pop(next(reversed(truth)))
    write_sheet(passed.parent, {f"barcode{n:02}": f'"{name}"' for n, name in enumerate(truth, 1)})
    command = [sys.executable, "-m", "spantig", "init", folder / "plate", "--reads", passed]
    subprocess.run(command, check=True, capture_output=True)
    return Project(folder / "plate"), passed, truth


@pytest.fixture(scope="module")
def plate(tmp_path_factory):
    project, _, truth = started(tmp_path_factory.mktemp("run"), PLATE)
    return project, truth, project.run()


def states(project):
    return {row["sample"]: row["state"] for row in read_table(project.results / "samples.tsv")}


def test_each_barcode_gets_its_state_and_its_genome(plate):
    project, truth, done = plate
    rows = {row["sample"]: row for row in read_table(project.results / "samples.tsv")}
    assert states(project) == {name: KINDS[kind][0] for name, (kind, _) in truth.items()}
    for name in ("good_1", ODD_NAME):
        contigs = [own.decode() for own in read_genome(project.results / rows[name]["assembly"])]
        for contig, replicon in zip(contigs, truth[name][1], strict=True):
            assert len(contig) == len(replicon)
            assert contig in replicon * 2 or contig in revcomp(replicon) * 2
    assert re.fullmatch(r"barcode03/\S+_2.fastq.gz: .* truncated.*", rows["truncated_3"]["why"])
    assert "none of the 3 files" in rows["empty_2"]["why"]
    for name in ("thin_4", "stray_7"):
        bases = int(rows[name]["read_bases"]) + int(rows[name]["more_bases"])
        assert 6 < bases / len(truth[name][1][0]) < 25
    assert 6000 < int(rows["repeat_6"]["read_length_needed"]) < 9000

    assert project.jobs() == {"isolate": 8, "report": 1, "all": 1}
    assert [line[:5] for line in done.stderr.splitlines()] == [f"[{n}/8]" for n in range(1, 9)]
    assert done.stdout.startswith("8 isolates: 2 finished, 1 mixed, 2 need more reads, ")


def test_the_page_sorts_and_shows_each_sample(plate):
    project, truth, _ = plate
    complaints = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser_path()).new_page(offline=True)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: complaints.append(what))
        page.goto((project.results / "report.html").as_uri())
        assert page.locator(".overview .name").all_inner_texts() == list(truth)

        def sorted_by(heading, column):
            page.get_by_role("button", name=re.compile(f"^{heading}")).click()
            return page.locator(f".overview td:nth-child({column})").all_inner_texts()

        assert sorted_by("State", 2) == [
            *("finished", "finished", "mixed", *["needs more reads"] * 2, "needs longer reads"),
            *("failed", "failed"),
        ]
        for is_reversed in (False, True):
            *sizes, _, _, blank = sorted_by("Bases", 6)
            numbers = [int(size.replace(",", "")) for size in sizes]
            assert (numbers, blank) == (sorted(numbers, reverse=is_reversed), "\N{EN DASH}")
        drawn = "images => images.filter(own => own.naturalWidth).length"
        counts = [page.locator(f"#sample-{n} img").evaluate_all(drawn) for n in range(1, 9)]
        assert counts == [3, 0, 0, 3, 3, 3, 1, 3]
    assert complaints == []
    (graph,) = project.results.glob("assemble/repeat_6/*/*/graph.svg")
    assert re.search(r">1: contig_\d, inverted, 6,0\d\d bases<", graph.read_text())


def test_multiqc_picks_up_the_table(plate, tmp_path):
    require("multiqc")
    project, truth, _ = plate
    command = ["multiqc", "--no-version-check", "--no-ai", "--strict", "-m", "custom_content"]
    subprocess.run([*command, "-o", tmp_path, project.results], check=True, capture_output=True)
    found = json.loads((tmp_path / "multiqc_data/multiqc_data.json").read_text())
    (table,) = found["report_saved_raw_data"].values()
    assert sorted(row["state"] for row in table.values()) == sorted(states(project).values())
    assert (len(table), table["mixed_5"]["state"]) == (len(truth), "mixed")
    assert "<b>x</b>" not in (tmp_path / "multiqc_report.html").read_text()


def test_a_cluster_gives_the_same_and_new_files_cost_only_their_sample(tmp_path, root):
    require_cluster()
    project, passed, _ = started(tmp_path, ["truncated", "empty", "good"])
    project.run("--", *ON_SLURM, within=["bash", root / "tests/cluster.sh"], TMPDIR=str(tmp_path))
    on_cluster = project.checksums()
    shutil.rmtree(project.results)
    assert "Finished jobid" in project.run("--verbose").stderr
    assert project.checksums() == on_cluster

    shutil.copytree(passed / "barcode03", passed / "barcode02", dirs_exist_ok=True)
    screen, terminal = pty.openpty()
    with subprocess.Popen(project.command(), stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        shown = b"".join(read_terminal(screen)).decode()
    assert re.search(r"Jobs .*/3", shown)
    assert "[1/1] empty_2: finished" in shown
    assert read_summary(project.results / "reads/empty_2/long")["empty_files"] == 3


def read_terminal(screen):
    try:
        while chunk := os.read(screen, 4096):
            yield chunk
    except OSError:  # its other end has closed
        os.close(screen)
