"""`spantig run -- paper`, at its smallest scale and in a dry run of its largest."""

import subprocess

from spantig.formats.tables import read_table

from genomes import plant, write_fasta
from projects import only_reads, require

NAME = "<b>50% _é_ & \\x基"


def test_the_tables_have_a_users_genome_and_compile(project, rng):
    require("pdflatex")
    write_fasta(
        project / "g.fa",
        [plant(rng, "a R b S c R d S", a=5000, b=4000, c=3000, d=6000, R=300, S=200)],
    )
    only_reads(project).configure(paper={"scale": "quick", "genomes": {NAME: "g.fa"}})
    project.run("--", "paper", SPANTIG_DATA="")
    folder = project.results / "paper"

    def row(table, **key):
        rows = read_table(folder / f"{table}.tsv")
        return next(own for own in rows if key.items() <= own.items() and own["data"] != "not run")

    own = row("bresler2013_repeats", genome=NAME)
    assert (own["data"], 200 <= int(own["longest_interleaved"]) < 210) == ("yours", True)
    assert row("bresler2013_trials", genome=NAME, algorithm="MultiBridging")["wrong"] == "0"
    assert float(row("bresler2014_table_A.3", assembler="spantig")["percent_covered"]) > 97
    assert float(row("xie2019_table_2.2", assembler="spantig")["difference"]) < 1e-6
    assert NAME not in (folder / "index.html").read_text()
    drawn = [
        own["figure"] for own in read_table(folder / "figures.tsv") if own["data"] != "not run"
    ]
    assert {(folder / f"{name}.pdf").read_bytes()[:4] for name in drawn} == {b"%PDF"}
    assert all((folder / f"{name}.svg").exists() for name in drawn)
    latex = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "tables.tex"]
    done = subprocess.run(latex, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout


def test_the_full_scale_can_be_planned(project):
    require("spades.py", "flye")
    only_reads(project).configure(paper={"scale": "full"})
    project.run("--", "paper", "--dry-run", SPANTIG_DATA="")
    jobs = project.jobs()
    assert (jobs["download_run"], jobs["refine"], jobs["resolve"], jobs["paper"]) == (61, 3, 4, 1)
    assert not project.results.exists()
