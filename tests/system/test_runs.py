"""Whole runs of the workflow that go wrong, or that take an unusual way."""

import gzip
import json
import shutil
import sys
from pathlib import Path

import pysam
import pytest

from spantig import plan_run, refine_draft, run_trials
from spantig.formats.results import read_summary
from spantig.formats.sequences import write_genome
from spantig.formats.tables import read_table

from crosses import Cross, random_genome
from genomes import random_dna, write_fasta
from projects import (
    ODD_NAME,
    SIMULATED,
    Project,
    add_assembler,
    only_reads,
    require,
    small_project,
    without,
    write_pairs,
)


def test_no_change_leaves_stale_results_in_silence(project, rng):
    for name in "ab":
        write_fasta(project / f"{name}.fa", [random_dna(rng, 500)])
    project.sheet("samples", {"sample": "a", "reference": "a.fa"})
    assert "Report: " in project.run("--", "--config", "results=out").stdout
    (project / "b.fa").replace(project / "a.fa")
    project.run("-o", project / "out", "--", "--dry-run")
    assert (project.jobs().keys() >= {"repeats", "checksums"}, "warning" in project.log) == (
        True,
        False,
    )
    shutil.rmtree(project / ".snakemake")
    assert "without their .snakemake folder" in project.run("-o", "out", "--", "--dry-run").stderr


def test_an_assembler_that_fails_is_shown_and_the_rest_complete(project, tmp_path):
    only_reads(project).configure(audit={})
    add_assembler(project, "crashing", "echo '<i>no overlaps</i>'; false; touch keep/never")
    add_assembler(project, "barren", "touch keep/assembly.fasta")
    add_assembler(project, "garbled", "echo '>a\nhello' >keep/assembly.fasta")
    add_assembler(
        project,
        "greedy_for_memory",
        f"echo {{resources.mem_mb}} | tee -a {tmp_path}/asked; kill -KILL $BASHPID",
    )
    add_assembler(
        project,
        "second_try",
        "[ {resources.tries_left} = 2 ] || exit 137; echo '>a\nACGT' >keep/assembly.fasta",
    )
    printed = project.run().stdout

    for line in (
        "spantig: unique",
        "crashing: failed. It ended with exit status 1.",
        "barren: failed. It made no contigs.",
        "garbled: failed. Its contigs cannot be read",
        "greedy_for_memory: failed. It was stopped at each try",
        "second_try: assembled",
    ):
        assert line in printed
    first, second, third = map(int, (tmp_path / "asked").read_text().split())
    assert 200 < first < second < third
    page = (project.results / "report.html").read_text()
    assert "<pre>&lt;i&gt;no overlaps&lt;/i&gt;" in page
    assert f"<pre>{third}" in page
    assert (
        "GNU bash"
        in json.loads((project.results / "summary.json").read_text())["programs"]["bash"][0]
    )
    assert not list(project.results.glob("assemble/a/exact/[cb]*/assembly.fasta"))

    shutil.rmtree(project.results / "assemble/a/exact/barren")
    project.run("--", "--dry-run")
    assert project.jobs() == dict.fromkeys(
        ["barren", "audit", "evaluate", "compare", "report", "all"], 1
    )


def test_quast_and_nucmer_are_rules(project):
    require("nucmer")
    small_project(project).configure(evaluate={})
    project.sheet("samples", {"sample": "a", "reference": "génome [1].fa"})
    project.sheet("assemblies", {"sample": "a", "assembly": "old.fa"})
    project.run()
    (row,) = project.assemblies().values()
    assert [row[key] for key in ("nga50", "misassemblies", "percent_covered")] == [
        "5800",
        "0",
        "100.0",
    ]
    assert "Misassemblies" in (project.results / "report.html").read_text()
    assert (
        len(
            json.loads((project.results / "summary.json").read_text())["programs"].keys()
            & {"quast.py", "quast", "nucmer"}
        )
        == 2
    )


def test_a_missing_program_is_named_with_how_to_get_it(project, tmp_path):
    only_reads(project).configure(assemble={"assemblers": ["spantig", "miniasm"]})
    path = without(tmp_path / "bin", "racon", "miniasm")
    remedy = "racon cannot be found on PATH or beside spantig. "
    remedy += "Run `conda install -c conda-forge -c bioconda miniasm=0.3"
    assert remedy in project.run("--", "--dry-run", PATH=path).stderr
    assert remedy in project.run(status=2, PATH=path).stderr
    assert not project.results.exists()


def test_a_bad_file_ends_in_its_cause_and_spares_the_other_samples(project):
    only_reads(project).sheet("samples", {"sample": "a"}, {"sample": "b", "reference": "old.fa"})
    (project / "reads $x.fa").write_bytes(
        gzip.compress((project / "reads $x.fa").read_bytes())[:-50]
    )
    message = project.run("--quiet", status=2).stderr
    assert message.splitlines()[-1].startswith("spantig: error: reads $x.fa: the file is truncated")
    assert "Traceback" not in message
    assert (project.results / "repeats/b/summary.json").exists()
    assert not [*project.results.glob("reads/*/*/*"), *project.results.glob("summary.json")]
    lost, spared = read_table(project.results / "samples.tsv")
    assert (lost["state"], "truncated" in lost["why"], spared["sample"]) == ("failed", True, "b")
    assert "b needs reads longer than" in (project.results / "report.txt").read_text()

    project.sheet("samples", {"sample": "b", "reference": "old.fa"})
    project.sheet("reads")
    assert "failed" not in project.run().stdout


def test_a_simulated_genome_and_the_lengths_of_real_reads_are_keys(project):
    small_project(project).configure(
        genomes={"toy": {"length": 9000, "inverted": 300, "repeat": ["500:200"]}},
        simulations={"s": {"lengths_from": "reads *.fa", "coverage": 25}},
        plan={"lengths_from": "reads $x.fa", "coverage": 25},
        trials={"in_report": True, "replicates": 1, "algorithms": "multibridging"},
    )
    project.sheet("samples", {"sample": "a", "reference": "toy", "simulate": "s"})
    printed = project.run().stdout
    assert "given-length reads at 25x, spantig: unique. 1 contig, the genome base for" in printed
    assert len(read_table(project.results / "simulate_genome/toy/truth.tsv")) == 4
    plan = read_summary(project.results / "plan/a/Lfile")
    assert (plan["mean_read_length"], plan["chance"]["multibridging"] > 0.99) == (800, True)
    assert "Chance of success at 25x" in (project.results / "report.html").read_text()


def test_a_genome_s_size_alone_gets_a_plan(project):
    small_project(project).sheet("samples", {"sample": "a", "reference": "old.fa"})
    project.configure(plan={"genome_size": 5_000_000})
    assert "Give plan.read_length" in project.run(status=2).stderr

    project.configure(plan={"genome_size": 5_000_000, "read_length": [800], "success": 0.9})
    printed = project.run().stdout
    plan = read_summary(project.results / "plan_by_size/L800")
    assert plan["advice"] == plan_run(genome_size=5_000_000, read_length=800, success=0.9).advice
    assert plan["advice"] in printed
    assert "To leave no gap in 5 Mb" in (project.results / "report.html").read_text()
    assert read_summary(project.results / "plan/a/L800")["parameters"]["genome_size"] is None


def test_the_papers_are_planned_only_when_asked_for(project):
    only_reads(project)
    command = [sys.executable, "-X", "importtime", *project.command("--verbose", "--")[1:]]
    for target, is_planned in (("all", False), ("paper", True)):
        imports = project.call([*command, target, "--dry-run"]).stderr
        assert ("paper.jobs.whole" in imports) == is_planned


def test_the_common_options_reach_the_workflow(project, tmp_path):
    results = tmp_path / "out: 'x' $y"
    small_project(project).configure(assemble={"assemblers": []})
    done = project.run("-o", results, "--seed", 7, "--quiet", "--", "--config", "title=Mine")
    summary = json.loads((results / "summary.json").read_text())
    assert (summary["parameters"]["seed"], summary["parameters"]["title"], done.stdout) == (
        7,
        "Mine",
        "",
    )
    assert (
        json.loads(next(results.glob("simulate/*/*/summary.json")).read_text())["parameters"][
            "seed"
        ]
        == 7
    )
    assert not project.results.exists()


@pytest.mark.parametrize("aligner", ["bwa", "minimap2"])
def test_progeny_are_aligned_with_no_aligner_installed(project, tmp_path, rng, aligner):
    draft = random_dna(rng, 5000)
    (project / "draft.fa").write_bytes(f">one\r\n{draft}".encode("utf-16"))
    project.configure(refine={"aligner": aligner})
    project.sheet("samples", {"sample": "parent", "draft": "draft.fa"})
    project.sheet(
        "progeny",
        {"sample": "parent", "progeny": "1e5", **write_pairs(rng, draft, project.folder, "s", 200)},
    )
    project.run(PATH=without(tmp_path / "bin", "bwa", "minimap2"))
    with pysam.AlignmentFile(
        project.results / "progeny/parent/alignments/1e5/alignments.bam"
    ) as file:
        assert sum(read.is_proper_pair for read in file.fetch("one")) > 380
    assert aligner in json.loads((project.results / "summary.json").read_text())["programs"]
    assert not [*project.results.rglob("*.fastq.gz"), *project.results.rglob("*.sam.gz")]


def test_a_simulated_cross_is_refined_measured_and_swept(project):
    write_genome(project / "genome.fa", random_genome([60_000, 50_000]))
    cross = {
        "progeny": 20,
        "coverage": 2,
        "cm_per_mb": 1000,
        "contig_length": 30_000,
        "misjoins": 1,
    }
    sweeps = {"depth_factor": 0.5, "progeny_factor": 0.2}
    project.configure(crosses={"c": cross}, refine={"aligner": "minimap2", "sweeps": sweeps})
    project.sheet("samples", {"sample": "a", "reference": "genome.fa", "cross": "c"})
    assert "20 progeny made 1 cut and 2 joins in the draft." in project.run().stdout
    before, after = (float(row["pdr"]) for row in project.assemblies().values())
    assert before < 0.8 < 0.95 < after

    files = sorted(project.results.glob("progeny/a/alignments/*/alignments.bam"))
    refine_draft(project.results / "cross/a/c/draft.fasta", files, project / "alone")
    for name in ("assembly.agp", "breaks.tsv", "links.tsv"):
        assert (project / "alone" / name).read_text() == (
            project.results / "refine/a" / name
        ).read_text()

    project.run("--", "refine_sweeps")
    assert project.jobs() == {
        "refine_point": 2,
        "evaluate": 2,
        "collect_sweeps": 1,
        "refine_sweeps": 1,
    }
    rows = read_table(project.results / "refine_sweeps/a/sweeps.tsv")
    assert [int(row["progeny"]) for row in rows] == [0, 20, 20, 0, 4, 20]
    assert float(rows[1]["depth"]) == pytest.approx(float(rows[2]["depth"]) / 2, rel=0.1)

    project.configure(refine=project.settings["refine"] | {"gap_length": 50})
    project.run()
    assert project.jobs() == {"refine": 1, "evaluate": 1, "compare": 1, "report": 1, "all": 1}


def test_a_draft_is_refined_by_a_vcf_with_no_reference(project):
    cross = Cross.of(random_genome([60_000, 50_000]), 30, seed=1, length=20_000, cm=1500)
    write_genome(project / "draft.fa", cross.draft)
    cross.write_vcf(project / "all.vcf", cross.reads(4))
    sweeps = {"in_report": True, "depth_factor": 0.5, "progeny_factor": 0.5}
    project.configure(refine={"sweeps": sweeps})
    (project / "other.gfa").write_text(f"S\tx\t{'AC' * 250}\n")
    row = {"sample": ODD_NAME, "draft": "draft.fa", "variants": "all.vcf", "graph": "other.gfa"}
    project.sheet("samples", row)
    assert "30 progeny made 0 cuts and 3 joins" in project.run().stdout
    page = (project.results / "report.html").read_text()
    assert "With fewer progeny." in page
    assert "other.gfa shares no sequence with the draft, and is not used." in page


def test_plain_snakemake_works_from_an_interpreter_whose_path_has_a_space(root, tmp_path):
    project = small_project(Project(tmp_path / "clone"))
    project.sheet("samples", {"sample": "a", "reference": "old.fa"})
    (tmp_path / "my env").symlink_to(sys.prefix)
    python = tmp_path / "my env" / Path(sys.executable).relative_to(sys.prefix)
    project.call([python, "-m", "snakemake", "--snakefile", root / "Snakefile"])
    assert f"The report is {project.results.resolve() / 'report.html'}" in project.log


def test_trials_are_a_target_whose_batches_change_nothing(project):
    small_project(project).sheet("samples", {**SIMULATED, "sample": "a", "simulate": ""})
    trials = {"replicates": 5, "batch": 2, "algorithms": "debruijn multibridging"}
    project.configure(plan={"read_length": [300, 800]}, trials=trials)
    project.call([sys.executable, "-m", "spantig", "run", ".", "--", "trials"])
    assert project.jobs() == {"plan": 2, "trial_batch": 6, "count_trials": 1, "trials": 1}
    algorithms, genome = ["debruijn", "multibridging"], project / SIMULATED["reference"]
    run_trials(
        genome,
        project / "alone",
        read_length=800,
        algorithms=algorithms,
        replicates=5,
        topology="circular",
    )
    counted = (project.results / "trials/a/outcomes.tsv").read_text()
    assert (counted.count("\n"), counted) == (11, (project / "alone/outcomes.tsv").read_text())

    project.configure(trials=trials | {"in_report": True})
    printed = project.run().stdout
    assert "No depth will do with reads of 300 bases: they must span the inverted" in printed
    assert "trial_batch" not in project.jobs()
    assert "Wrong ones: 0." in (project.results / "report.html").read_text()
