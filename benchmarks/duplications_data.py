"""The genomes and reads on which benchmarks/duplications.py runs."""

import random
import subprocess
from dataclasses import asdict
from pathlib import Path

import spantig
from spantig.base.dna import reverse_complement
from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome
from spantig.paper.jobs.genomes import GENOMES
from spantig.paper.jobs.regions import Region

LIBRARIES = {"short": (250, 600), "long": (101, 2000)}  # read length and insert
COVERAGE = 60
PLASTID_COVERAGE, OTHER_SHARE = 150, 0.05
# Its length, whether it is a circle, and how many stretches of the plastid it holds.
OTHER_DNA = {
    "1 Mb with 20 stretches of the plastid": (1_000_000, False, 20),
    "a circle of 300 kb with 10": (300_000, True, 10),
    "a circle of 120 kb with 5": (120_000, True, 5),
    "60 kb with 5": (60_000, False, 5),
}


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
        simulate(folder, "genome.fasta", name, **recipe, seed=own_seed)


def simulate(folder: Path, genome: str, name: str, redirect: str = ">", **recipe: object) -> None:
    spantig.simulate_pairs(folder / genome, folder / name, **recipe, threads=1)
    for mate in (1, 2):
        command = f"gzip -dc {name}/reads_{mate}.fastq.gz {redirect} {name}_{mate}.fq"
        subprocess.run(command, shell=True, cwd=folder, check=True)


def write_circle(genome: Path, parts: int, seed: int, folder: Path) -> None:
    """The first of so many parts of the first record."""
    folder.mkdir(parents=True, exist_ok=True)
    text = next(iter(read_genome(genome)))
    write_fasta(folder / "genome.fasta", [("circle circular=true", text[: len(text) // parts])])
    short = {"read_length": 150, "coverage": 30, "insert_size": 450}
    long = {"read_length": 100, "coverage": 15, "insert_size": 5000, "orientation": "outward"}
    simulate(folder, "genome.fasta", "short", **short, seed=2 * seed)
    simulate(folder, "genome.fasta", "long", **long, seed=2 * seed + 1)


def write_plastid(data: Path, other: str, seed: int, folder: Path) -> None:
    """Two isomers of AT-rich DNA, and yeast with stretches of them that are up to 5% diverged."""
    folder.mkdir(parents=True, exist_ok=True)
    draw = random.Random(seed)
    (source,) = read_genome(data / "genomes/buchnera_aps.fa.gz")
    source = source[draw.randrange(len(source) - 130_000) :]
    large, repeat, small = source[:85_000], source[85_000:111_000], source[111_000:129_000]
    isomers = [
        large + repeat + middle + reverse_complement(repeat)
        for middle in (small, reverse_complement(small))
    ]
    length, circular, stretches = OTHER_DNA[other]
    host = bytearray(max(read_genome(data / "genomes/yeast_s288c.fa.gz"), key=len)[-length:])
    for _ in range(stretches):
        size, divergence = draw.randrange(200, 3000), draw.uniform(0, 0.05)
        start, at = draw.randrange(len(isomers[0]) - size), draw.randrange(length - size)
        host[at : at + size] = bytes(
            draw.choice(b"ACGT".replace(bytes([base]), b"")) if draw.random() < divergence else base
            for base in isomers[0][start : start + size]
        )
    named = ((f"isomer_{n} circular=true", text) for n, text in enumerate(isomers, 1))
    write_fasta(folder / "isomers.fasta", named)
    write_fasta(folder / "other.fasta", [("other" + " circular=true" * circular, bytes(host))])
    thin = PLASTID_COVERAGE * len(isomers[0]) * OTHER_SHARE / (1 - OTHER_SHARE) / length
    recipe = {"read_length": 150, "insert_size": 450}
    simulate(folder, "isomers.fasta", "short", **recipe, coverage=PLASTID_COVERAGE / 2, seed=seed)
    topology = "circular" if circular else "linear"
    simulate(
        folder, "other.fasta", "short", ">>", **recipe, coverage=thin, topology=topology, seed=seed
    )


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
