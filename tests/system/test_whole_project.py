"""One project with a sample of each kind, from its sheets to its report."""

import hashlib
import zipfile

from spantig.formats.results import read_summary

from projects import (
    ODD_NAME,
    SIMULATED,
    small_project,
)


def test_each_stage_runs_for_the_samples_that_have_its_inputs(project):
    small_project(project, lengths=(800, 300))
    samples = [SIMULATED, {"sample": "007"}, {"sample": "strain A", "reference": "génome [1].fa"}]
    project.sheet("samples", *samples)
    project.sheet("reads", {"sample": "007", "reads": "reads $x.fa", "platform": "exact"})
    project.sheet("assemblies", {"sample": "strain A", "assembly": "old.fa", "name": "=1+1"})
    project.configure(
        assemble={"start": "gene"}, audit={}, evaluate={"quast": False, "nucmer": False}
    )
    printed = project.run().stdout

    assert [line for line in printed.splitlines() if not line.startswith("    ")] == [
        f"{ODD_NAME} needs reads longer than 403 bases.",
        "  800-base reads at 30x, spantig: unique. 1 contig, the genome base for base; PDR 1.0000.",
        next(line for line in printed.splitlines() if "ambiguous. 3 contigs, 1 repeat to" in line),
        "007 has no reference.",
        "  exact reads, spantig: unique. 1 contig; N50 10,800.",
        "strain A needs reads longer than 402 bases.",
        "  =1+1: given. 2 contigs; PDR 0.5027.",
        f"Report: {project.results.resolve() / 'report.html'}",
    ]
    assert {sample for sample, _, _ in project.assemblies()} == {ODD_NAME, "007", "strain A"}
    (unstated,) = project.results.glob("assemble/007/*/spantig")
    parameters = read_summary(unstated)["parameters"]
    assert (parameters["topology"], parameters["start"]) == (None, "gene")
    assert "\t'=1+1\t" in (project.results / "assemblies.tsv").read_text()
    page = (project.results / "report.html").read_text()
    assert ODD_NAME not in page
    # Reads of 300 bases are too short for an audit, which fails no run.
    audits = sorted((own / "summary.json").exists() for own in project.results.glob("audit/*/*/*"))
    assert (audits, page.count("Audit against the reads")) == ([False, True, True], 2)
    assert page.count('<th class="n">Own loss') == 1
    assert "&lt;b&gt;x&lt;/b&gt;; $(date)" in page
    for name in ("génome [1].fa", "reads $x.fa", "old.fa"):
        assert hashlib.sha256((project / name).read_bytes()).hexdigest() in page

    assert (project.run().stdout, "Nothing to be done" in project.log) == (printed, True)

    project.run("--", "--report", "report.zip")
    names = zipfile.ZipFile(project / "report.zip").namelist()
    assert (
        sum(name.endswith(("dotplot.svg", "spectrum.svg", "loss.svg", "ngx.svg")) for name in names)
        == 10
    )

    before = {path: path.stat().st_mtime_ns for path in project.results.glob("*/*/**/*.*")}
    project.sheet("samples", {"sample": "new", "reference": "old.fa"}, *samples)
    project.run()
    assert project.jobs() == {"checksums": 1, "repeats": 1, "report": 1, "all": 1}
    assert {path: path.stat().st_mtime_ns for path in before} == before
