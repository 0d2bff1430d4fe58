"""The rules of the other assemblers, in a project whose path has a space."""

import os
import subprocess

import pytest

from genomes import random_dna, write_fasta
from projects import only_reads, require, small_project, write_pairs

# It stands for a program that neither Debian nor conda-forge has, and names its output like 0.25.0.
HIFIASM = r"""#!/bin/sh
[ "$1" != --version ] || exec echo 0.0-stand-in
echo "$@"
case " $* " in *" --primary "*) name=hifiasm ;; *) name=hifiasm.bp ;; esac
printf 'S\tptg1\tACGTT\tLN:i:5\nA\tptg1\t0\t+\tread\n' >$name.p_ctg.gfa
"""


def test_long_read_assemblers(project, rng):
    require("flye", "miniasm", "racon", "minimap2", "wtdbg2", "wtpoa-cns")
    write_fasta(project / "g.fa", [random_dna(rng, 40_000)])
    noisy = {"read_length": 6000, "coverage": 15, "error_rate": 0.02}
    project.configure(
        simulations={"s": noisy}, assemble={"assemblers": ["flye", "miniasm", "wtdbg2", "spantig"]}
    )
    project.sheet(
        "samples", {"sample": "a", "reference": "g.fa", "topology": "circular", "simulate": "s"}
    )
    project.configure(audit={})
    project.run()
    assert "Audit against the reads" in (project.results / "report.html").read_text()
    rows = {assembler: row for (_, assembler, _), row in project.assemblies().items()}
    for assembler in ("miniasm", "wtdbg2"):
        assert float(rows[assembler]["pdr"]) > 0.7
    assert (rows["spantig"]["outcome"], float(rows["spantig"]["pdr"]) > 0.999) == ("unique", True)
    assert "% errors, and are" in (project.results / "report.html").read_text()
    if "2.9.1" in subprocess.check_output(["flye", "--version"], text=True):
        # Debian's build gets as far as its consensus, where it calls a minimap2 that is too old.
        assert rows["flye"]["outcome"] == "failed"
        assert "STAGE: consensus" in (project.results / "report.html").read_text()
    else:
        assert float(rows["flye"]["pdr"]) > 0.7


def test_assemblers_of_pairs_use_each_library(project, rng):
    require("spades.py", "abyss-pe")
    genome = random_dna(rng, 20_000)
    write_fasta(project / "g.fa", [genome])
    short = write_pairs(rng, genome, project.folder, "short", 4000)
    jump = write_pairs(rng, genome, project.folder, "jump", 1000, insert=2000, outward=True)
    options = {"spades": "-k 21,33", "abyss": "k=41"}
    project.configure(assemble={"assemblers": ["spades", "abyss"], "options": options})
    project.sheet("samples", {"sample": "a", "reference": "g.fa"})
    project.sheet(
        "pairs",
        {"sample": "a", **short},
        {"sample": "a", "library": "jump", "orientation": "outward", **jump},
    )
    project.run()
    assert [float(row["pdr"]) > 0.95 for row in project.assemblies().values()] == [True, True]
    logs = {
        name: (project.results / f"logs/assemble/a/pairs/{name}.log").read_text()
        for name in options
    }
    assert ("library type: mate-pairs" in logs["spades"], "k: [21, 33]" in logs["spades"]) == (
        True,
        True,
    )
    assert ("reads_2.fastq.gz" in logs["abyss"], "-k41" in logs["abyss"]) == (True, True)


def test_outward_pairs_alone_are_assembled(project, rng):
    """These two would only scaffold with them. The other assemblers get all mates turned inward."""
    require("spades.py", "abyss-pe")
    write_fasta(project / "g.fa", [random_dna(rng, 12_000)])
    jump = {"read_length": 101, "coverage": 60, "insert_size": 1200, "orientation": "outward"}
    names = ["spades", "abyss"]
    project.configure(
        pair_simulations={"jump": jump},
        assemble={"assemblers": names, "options": {"spades": "-k 33"}},
    )
    project.sheet("samples", {"sample": "a", "reference": "g.fa", "simulate": "jump"})
    project.run()
    scores = {row["assembler"]: float(row["pdr"] or 0) for row in project.assemblies().values()}
    assert [name for name in names if scores[name] < 0.8] == []
    assert "orientation: rf" in (project.results / "logs/assemble/a/pairs/spades.log").read_text()


def test_the_older_assemblers_of_pairs_scaffold_over_a_repeat(project, rng):
    require("velveth", "sga", "samtools")
    repeat = random_dna(rng, 700)
    genome = [random_dna(rng, 5000) + repeat + random_dna(rng, 5000) for _ in range(2)]
    write_fasta(project / "g.fa", genome)
    short = {"read_length": 101, "coverage": 80, "insert_size": 400}
    long = {"read_length": 150, "coverage": 40, "insert_size": 2500, "insert_sd": 50}
    long["orientation"] = "outward"
    project.configure(
        pair_simulations={"short": short, "long": long},
        assemble={
            "assemblers": ["velvet", "soapdenovo2", "sga"],
            "options": {"soapdenovo2": "-d 3"},
        },
    )
    project.sheet("samples", {"sample": "a", "reference": "g.fa", "simulate": "short long"})
    project.run()
    # Length alone would pass a scaffold that leaves the repeat into the other molecule.
    assert [float(row["pdr"]) > 0.8 for row in project.assemblies().values()] == [True] * 3
    longest = [int(row["longest_contig"]) for row in project.assemblies().values()]
    assert longest == pytest.approx([len(genome[0])] * 3, rel=0.05)


@pytest.fixture
def stand_in_path(tmp_path):
    (tmp_path / "hifiasm").write_text(HIFIASM)
    (tmp_path / "hifiasm").chmod(0o755)
    return f"{tmp_path}{os.pathsep}{os.environ['PATH']}"


def test_hifiasm_gets_options_as_text_and_may_rename_its_output(project, stand_in_path):
    options = {"hifiasm": "--primary '$(touch x); {a}'"}
    only_reads(project).configure(assemble={"assemblers": ["hifiasm"], "options": options})
    project.sheet("reads", {"sample": "a", "reads": "reads $x.fa", "platform": "nanopore-hq"})
    folder = "assemble/a/nanopore-hq/hifiasm"
    project.run("--", f"results/{folder}", PATH=stand_in_path)
    assert (project.results / folder / "assembly.fasta").read_text() == ">ptg1\nACGTT\n"
    printed = (project.results / f"logs/{folder}.log").read_text()
    assert "-l0 --ont --primary $(touch x); {a} -o hifiasm reads_1.fastq.gz" in printed


@pytest.mark.parametrize(
    ("simulation", "options", "haploid"),
    [({}, "-k 41", 1), ({"variant": ["strain:0.01:0.5"]}, "", 0), ({}, "--h1 a --h2 b", 0)],
)
def test_hifiasm_purges_only_where_there_are_haplotypes(project, simulation, options, haploid):
    small_project(project).configure(
        simulations={"s": {"preset": "hifi", "read_length": 800, "coverage": 5} | simulation},
        assemble={"assemblers": ["hifiasm"], "options": {"hifiasm": options}},
    )
    project.run("--", "--dry-run", "--printshellcmds")
    assert f"((large || !{haploid})) || purging=-l0" in project.log


def test_a_statistics_are_those_of_sgas_own_script(root, rng, tmp_path):
    """Debian has ported that script to Python 3."""
    require("sga-astat", "samtools")
    sizes = [rng.randrange(50, 3000) for _ in range(30)]
    lines = [f"@SQ\tSN:c{number}\tLN:{size}" for number, size in enumerate(sizes)]
    for number, size in enumerate(sizes):
        read = f"r\t0\tc{number}\t1\t60\t40M\t*\t0\t0\t{'A' * 40}\t*"
        lines += [read] * int(size * rng.choice([1, 1, 1, 2, 3]) * rng.uniform(0.18, 0.22))
    sam = "\n".join(lines) + "\n"

    def table(*command):
        printed = subprocess.check_output(command, input=sam, text=True, cwd=tmp_path)
        rows = map(str.split, printed.splitlines())
        return {name: list(map(float, values)) for name, *values in rows}

    table("samtools", "view", "-b", "-o", "a.bam")
    theirs = table("sga-astat", "-m", "200", "a.bam")
    ours = table("awk", "-v", "min_length=200", "-f", root / "workflow/shell/a_statistics.awk")
    assert ours == {name: pytest.approx(row, rel=0.01, abs=0.1) for name, row in theirs.items()}
    assert {row[-1] > 30 for row in ours.values()} == {True, False}
