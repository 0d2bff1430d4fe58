"""Making and running small projects for the tests."""

import csv
import hashlib
import json
import os
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import chdir
from pathlib import Path

import pytest

from spantig.formats.tables import read_table
from spantig.project.assemblers import Assembler, find_assemblers
from spantig.project.faults import Faults
from spantig.project.loading import load_project
from spantig.project.settings import load_settings

from genomes import plant, random_dna, revcomp, shotgun, write_fasta

ODD_NAME = "<b>x</b>; $(date)"
SIMULATED = {
    "sample": ODD_NAME,
    "reference": "génome [1].fa",
    "topology": "circular",
    "simulate": "s",
}
ON_SLURM = [
    *("--workflow-profile", "slurm", "--slurm-status-command", "squeue"),
    *("--slurm-init-seconds-before-status-checks", "1"),
    *("--seconds-between-status-checks", "1", "--latency-wait", "5"),
]
ASSEMBLERS = find_assemblers([], Faults()) | {
    "hifiasm": Assembler(["exact", "pacbio-hifi"], ["hifiasm --version"]),
    "spades": Assembler(["pairs"], ["spades.py --version"]),
}


def unavailable(reason):
    (pytest.fail if os.environ.get("SPANTIG_REQUIRE_TOOLS") else pytest.skip)(reason)


def require(*programs):
    if missing := [program for program in programs if not shutil.which(program)]:
        unavailable(f"{', '.join(missing)} is not installed")


def require_cluster():
    require("slurmctld", "slurmd", "sbatch", "munged", "ip")
    if os.geteuid():
        unavailable("the cluster needs root")


def browser_path():
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    return next(found, None) or unavailable("Chromium is not installed")


class Project:
    def __init__(self, folder):
        self.folder, self.results = folder, folder / "results"
        (folder / "config").mkdir(parents=True, exist_ok=True)
        # Each job takes seconds, so a test asks for those of these that it needs.
        measures = dict.fromkeys(["quast", "nucmer", "ceiling"], False)
        self.settings = {"sheets": {}, "evaluate": measures, "audit": {"in_report": False}}
        self.log = ""
        if not (folder / "config/config.yaml").exists():
            self.configure()

    def __truediv__(self, name):
        return self.folder / name

    def configure(self, **settings):
        self.settings |= settings
        (self / "config/config.yaml").write_text(json.dumps(self.settings, indent=1))

    def sheet(self, kind, *rows):
        columns = list(dict.fromkeys(column for row in rows for column in row))
        with (self / f"config/{kind}.tsv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, columns, delimiter="\t")
            writer.writeheader()
            writer.writerows(rows)
        self.configure(sheets=self.settings["sheets"] | {kind: f"config/{kind}.tsv"})

    def touch(self, *names):
        for name in names:
            (self / name).parent.mkdir(exist_ok=True)
            (self / name).write_text(">a\nACGT\n")

    def load(self, overrides=None):
        """The project and its faults, without Snakemake."""
        faults = Faults()
        with chdir(self.folder):
            loaded = load_project(load_settings(overrides or {}, faults), ASSEMBLERS, faults)
        return loaded, faults.lines()

    def command(self, *options):
        return [sys.executable, "-m", "spantig", "run", str(self.folder), *map(str, options)]

    def run(self, *options, status=0, within=(), **environment):
        return self.call([*within, *self.command(*options)], status, **environment)

    def call(self, command, status=0, **environment):
        log = self.results / "logs/snakemake.log"
        log.unlink(missing_ok=True)
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=900,
        )
        self.log = done.stdout + done.stderr + (log.read_text() if log.exists() else "")
        assert done.returncode == status, self.log
        return done

    def jobs(self):
        """How many jobs of each rule the last run planned."""
        table = self.log.partition("Job stats:")[2].partition("\ntotal")[0]
        return Counter({rule: int(n) for rule, n in re.findall(r"^(\w+) +(\d+)$", table, re.M)})

    def assemblies(self):
        rows = read_table(self.results / "assemblies.tsv")
        return {(row["sample"], row["assembler"], row["reads"]): row for row in rows}

    def checksums(self):
        files = (path for path in self.results.rglob("*") if path.is_file())
        named = {str(path.relative_to(self.results)): path for path in files}
        return {
            name: hashlib.sha256(path.read_bytes()).hexdigest()
            for name, path in named.items()
            if not name.startswith("logs/")
        }


def write_pairs(rng, genome, folder, name, count, insert=350, outward=False, junk=0):
    """100-base mates with 0.5% errors, in NAME_1.fq and NAME_2.fq."""

    def read(text):
        if rng.random() < junk:
            text = text[: rng.choice([0, 50])]
            text += genome[(at := rng.randrange(len(genome) - 100)) : at + 50] if text else ""
        text = text or random_dna(rng, 100)
        return "".join(rng.choice("ACGT") if rng.random() < 0.005 else base for base in text)

    with (folder / f"{name}_1.fq").open("w") as one, (folder / f"{name}_2.fq").open("w") as two:
        for number in range(count):
            size = round(rng.gauss(insert, insert / 10))
            start = rng.randrange(len(genome) - size)
            fragment = rng.choice([str, revcomp])(genome[start : start + size])
            mates = fragment[:100], revcomp(fragment)[:100]
            for file, mark, text in zip((one, two), "12", mates, strict=True):
                text = read(revcomp(text) if outward else text)
                file.write(f"@p{number}/{mark}\n{text}\n+\n{'F' * 100}\n")
    return {"r1": f"{name}_1.fq", "r2": f"{name}_2.fq"}


def add_assembler(project, name, commands, programs=("bash --version",)):
    """Give the project an assembler of its own, in the words of the first release."""
    (project / f"{name}.smk").write_text(f'''
rule {name}:
    input: reads_of
    output: assembled=assembled_by("{name}")
    log: assembler_log("{name}")
    retries: MOST_TRIES
    resources: **assembler_needs(mem_mb=(100, 1000), minutes=(5, 1))
    params: programs={list(programs)!r}, mode=by_platform({{"exact": ""}})
    shell: contained({commands!r})
''')
    section = project.settings.get("assemble", {"assemblers": ["spantig"], "rules": []})
    assemblers, rules = [*section["assemblers"], name], [*section["rules"], f"{name}.smk"]
    project.configure(assemble={"assemblers": assemblers, "rules": rules})


def small_project(project, lengths=(800,)):
    rng = random.Random(1)
    genome = plant(rng, "a R b R'", a=6000, b=4000, R=400)
    write_fasta(project / "génome [1].fa", [genome])
    write_fasta(project / "reads $x.fa", shotgun(rng, genome, 800, 30))
    write_fasta(project / "old.fa", [genome[:5000], genome[5000:]])
    project.configure(simulations={"s": {"read_length": list(lengths), "coverage": 30}})
    project.sheet("samples", SIMULATED)
    return project


def only_reads(project):
    small_project(project).sheet("samples", {"sample": "a"})
    project.sheet("reads", {"sample": "a", "reads": "reads $x.fa", "platform": "exact"})
    return project


def without(folder, *programs):
    """A PATH that has everything but these."""
    folder.mkdir()
    for path in (path for own in os.get_exec_path() for path in Path(own).glob("*")):
        if path.name not in programs and not (folder / path.name).is_symlink():
            (folder / path.name).symlink_to(path)
    return str(folder)
