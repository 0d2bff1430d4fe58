"""The genomes and reads on which benchmarks/duplications.py runs."""

import subprocess
from dataclasses import asdict
from pathlib import Path

import spantig
from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome
from spantig.paper.jobs.genomes import GENOMES
from spantig.paper.jobs.regions import Region

LIBRARIES = {"short": (250, 600), "long": (101, 2000)}  # read length and insert
COVERAGE = 60


def write_region(data: Path, region: Region, seed: int, folder: Path) -> None:
    from spantig.paper.experiments.materials import duplication

    unit, flanks = (str(data / f"genomes/{GENOMES[own].file}") for own in ("nebulin_unit", "mhc"))
    folder.mkdir(parents=True, exist_ok=True)
    write_fasta(folder / "genome.fasta", duplication(unit, flanks, asdict(region), seed))


def write_reads(folder: Path, simulator: str, seed: int) -> None:
    """As short_1.fq and so on, all facing inwards. Inserts vary by a tenth."""
    for number, (name, (length, insert)) in enumerate(LIBRARIES.items()):
        own_seed = 2 * seed + number
        if simulator == "art":
            # ART turns the reads outwards from an insert of 2,000 on.
            profile, mean = "MSv3" if length > 150 else "HS25", min(insert, 1999)
            command = f"-ss {profile} -p -l {length} -f {COVERAGE} -m {mean} -s {insert // 10}"
            run_art(folder, "genome.fasta", name, command, own_seed)
            continue
        recipe = {"read_length": length, "coverage": COVERAGE, "insert_size": insert}
        spantig.simulate_pairs(
            folder / "genome.fasta", folder / name, **recipe, seed=own_seed, threads=1
        )
        for mate in (1, 2):
            command = f"gzip -dc {name}/reads_{mate}.fastq.gz > {name}_{mate}.fq"
            subprocess.run(command, shell=True, cwd=folder, check=True)


def write_bacterium(genome: Path, folder: Path) -> None:
    """ART knows no circles, so half of the reads come from the genome rotated by half."""
    folder.mkdir(parents=True, exist_ok=True)
    texts = list(read_genome(genome))
    rotated = [text[len(text) // 2 :] + text[: len(text) // 2] for text in texts]
    for name, records in (("genome", texts), ("rotated", texts + rotated)):
        named = ((f"circle_{n} circular=true", text) for n, text in enumerate(records, 1))
        write_fasta(folder / f"{name}.fasta", named)
    run_art(folder, "rotated.fasta", "short", "-ss HS25 -p -l 150 -f 15 -m 450 -s 45", 1)
    run_art(folder, "rotated.fasta", "long", "-ss HS25 -mp -l 100 -f 7.5 -m 5000 -s 500", 2)


def run_art(folder: Path, genome: str, name: str, options: str, seed: int) -> None:
    command = f"art_illumina -q -na -i {genome} {options} -rs {seed} -o {name}_"
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
