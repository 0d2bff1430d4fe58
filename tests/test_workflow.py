import base64
import json
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from genomes import plant, write_fasta

NAME = "<b>{x}</b> & $(date)"


@pytest.fixture
def snakemake(root, tmp_path, rng):
    """Run the root Snakefile on a small genome, with spaces in every path."""
    project = tmp_path / "my project (1)"
    (project / "config").mkdir(parents=True)
    write_fasta(project / "génome.fa", [plant(rng, "a R b R'", a=6000, b=4000, R=400)])
    settings = {"name": NAME, "genome": "génome.fa", "topology": "circular"}
    settings |= {"read_lengths": [800, 300], "coverage": 30}
    (project / "config/config.yaml").write_text(json.dumps(settings))

    (tmp_path / "my env").symlink_to(sys.prefix)
    python = tmp_path / "my env" / Path(sys.executable).relative_to(sys.prefix)

    def run(*options):
        command = [python, "-m", "snakemake", "-s", root / "Snakefile", "--cores", "2"]
        done = subprocess.run([*command, *options], cwd=project, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr, project / "results"

    return run


def test_the_default_target_makes_the_report_once(snakemake):
    status, log, results = snakemake()
    assert status == 0, log
    assert "300-base reads at 30x: ambiguous. 3 contigs, 1 repeat to blame" in log
    assert "800-base reads at 30x: unique. 1 contig, the genome base for base; PDR 1.0000" in log
    assert f"Report: {results.resolve() / 'report.html'}" in log

    page = (results / "report.html").read_text()
    assert "&lt;b&gt;{x}&lt;/b&gt; &amp; $(date)" in page
    assert NAME not in page
    assert all(
        target.startswith(("data:", "#")) for target in re.findall(r'(?:src|href)="(.*?)"', page)
    )
    figures = re.findall(r'base64,(.*?)"', page)
    assert [ElementTree.fromstring(base64.b64decode(f)).tag[-3:] for f in figures] == ["svg"] * 3

    assert "Nothing to be done" in snakemake()[1]


def test_error_rates_reach_the_simulation(snakemake):
    rates = "substitution_rate=0.04", "insertion_rate=0.02", "deletion_rate=0.01"
    status, log, results = snakemake("results/reads/L300/reads.fasta", "--config", *rates)
    assert status == 0, log
    summary = json.loads((results / "reads/L300/summary.json").read_text())
    assert summary["substitutions"] > summary["insertions"] > summary["deletions"] > 0


def test_a_misspelt_key_stops_the_run_before_any_job(snakemake):
    status, log, results = snakemake("--config", "coverege=10")
    assert (status, "coverege" in log, results.exists()) == (1, True, False)
