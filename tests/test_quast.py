"""QUAST's metrics on planted errors. What both scripts promise is in test_nucmer.py."""

import shutil
import sys
from importlib import metadata
from pathlib import Path

import pytest
from test_nucmer import GENOME, A, B, C, D, X, bare_path, run, stand_in, substituted

from spantig.evaluate.quast import COLUMNS, read_quast

from genomes import revcomp
from projects import require


@pytest.fixture(autouse=True)
def installed(monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    require("quast.py")


@pytest.fixture
def measure(tmp_path):
    return lambda *inputs, **variables: read_quast(run("quast", tmp_path, *inputs, **variables))


def test_error_rates_with_the_minimap2_from_pypi(measure, tmp_path):
    version = pytest.importorskip("pyminimap2").main(["--version"])[0].strip()
    contig = substituted(A, 500, 1500, 2500) + "GA" + B + C[2:] + D
    metrics = measure([GENOME], [contig], PATH=bare_path(tmp_path, "quast.py"))
    assert list(metrics.items()) == list(zip(COLUMNS, [10_000, 0, 0, 100, 1, 30, 20], strict=True))
    assert f"minimap2\t{version}\n" in (tmp_path / "out/versions.tsv").read_text()


def test_misassemblies_on_a_linear_reference(measure):
    metrics = measure([GENOME], [D + A[:2000] + A[2400:] + revcomp(B) + C])
    assert (metrics["misassemblies"], metrics["local_misassemblies"]) == (3, 1)
    assert metrics["genome_fraction"] == pytest.approx(96, abs=0.1)


def test_a_circle_may_start_elsewhere_and_short_contigs_count(measure):
    metrics = measure([GENOME, X[:400]], [C + D + A + B, X[:400]], "circular=true")
    assert list(metrics.values()) == [10_000, 0, 0, 100, 1, 0, 0]


def test_no_alignment(measure):
    assert measure([GENOME], [X]) == dict.fromkeys(COLUMNS)


def test_a_failed_aligner_is_not_taken_for_no_alignment(tmp_path):
    path = stand_in(tmp_path, "minimap2", 'test "$1" = --version && echo 2.24')
    (failure,) = run("quast", tmp_path, [A], [A], PATH=path).iterdir()
    assert "no working minimap2" in failure.read_text().splitlines()[0]


def test_the_version_does_not_depend_on_quasts_own_log(tmp_path):
    """Python 3.13 loses the start of that log."""
    commands = f'"{shutil.which("quast.py")}" "$@" && : >out/quast.log'
    out = run("quast", tmp_path, [A], [A], PATH=stand_in(tmp_path, "quast.py", commands))
    assert f"quast\t{metadata.version('quast')}\n" in (out / "versions.tsv").read_text()
