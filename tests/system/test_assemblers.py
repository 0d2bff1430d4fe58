"""The rules of the other assemblers, in a project whose path has a space."""

import os
import subprocess

import pytest

from genomes import random_dna, write_fasta
from projects import only_reads, require, write_pairs

# It stands for a program that Debian lacks, and writes the file that hifiasm's manual names.
HIFIASM = r"""#!/bin/sh
[ "$1" != --version ] || exec echo 0.0-stand-in
echo "$@"
printf 'S\tptg1\tACGTT\tLN:i:5\nA\tptg1\t0\t+\tread\n' >"$2.bp.p_ctg.gfa"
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


def test_the_rule_of_hifiasm_with_a_stand_in(project, tmp_path):
    (tmp_path / "hifiasm").write_text(HIFIASM)
    (tmp_path / "hifiasm").chmod(0o755)
    options = {"hifiasm": "-l0 '$(touch x); {a}'"}
    only_reads(project).configure(assemble={"assemblers": ["hifiasm"], "options": options})
    project.run(PATH=f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    assert (
        project.results / "assemble/a/exact/hifiasm/assembly.fasta"
    ).read_text() == ">ptg1\nACGTT\n"
    assert (
        "-l0 $(touch x); {a} reads_1.fastq.gz"
        in (project.results / "logs/assemble/a/exact/hifiasm.log").read_text()
    )
