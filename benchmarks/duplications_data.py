"""Stand-ins for the regions of Bresler 2014, Table 3.1, and the reads of its two libraries.

Each is a part of the real nebulin unit, copied and mutated, in flanks from the human MHC. A seed
chooses the part, the flanks and the mutations, as well as the reads.
"""

import random
import subprocess
from dataclasses import dataclass
from pathlib import Path

import spantig
from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome

LIBRARIES = {"short": (250, 600), "long": (101, 2000)}  # read length and insert
COVERAGE = 60


@dataclass(frozen=True)
class Region:
    unit: int
    copies: int
    difference: float  # between any two copies
    flank: int
    apart: bool = False  # each copy is on a molecule of its own


REGIONS = {
    "isolated": Region(1091, 2, 0, 5000, apart=True),
    "tandem1": Region(1113, 2, 0.01, 10_000),
    "tandem2": Region(1055, 2, 0.025, 10_000),
    "nebulin": Region(10_031, 3, 0.006, 110_000),
}


def mutated(text: bytes, share: float, chance: random.Random) -> bytes:
    """One change in ten is an indel of up to three bases."""
    letters = list(text)
    for at in sorted(chance.sample(range(len(text)), round(share * len(text))), reverse=True):
        if chance.random() < 0.9:
            letters[at] = chance.choice([base for base in b"ACGT" if base != letters[at]])
        elif chance.random() < 0.5:
            del letters[at : at + chance.randint(1, 3)]
        else:
            letters[at:at] = chance.choices(b"ACGT", k=chance.randint(1, 3))
    return bytes(letters)


def write_region(data: Path, region: Region, seed: int, folder: Path) -> list[bytes]:
    chance = random.Random(seed)
    nebulin = read_genome(data / "genomes/human_nebulin_repeat_unit.fa.gz")[0]
    mhc = read_genome(data / "genomes/human_mhc_pgf.fa.gz")[0]
    start = chance.randrange(len(nebulin) - region.unit + 1)
    unit = nebulin[start : start + region.unit]
    copies = [mutated(unit, region.difference / 2, chance) for _ in range(region.copies)]
    inserts = copies if region.apart else [b"".join(copies)]
    start, molecules = chance.randrange(len(mhc) - 2 * region.flank * len(inserts)), []
    for insert in inserts:
        middle = start + region.flank
        molecules.append(mhc[start:middle] + insert + mhc[middle : middle + region.flank])
        start = middle + region.flank
    folder.mkdir(parents=True, exist_ok=True)
    write_fasta(folder / "genome.fasta", ((f"region_{n}", m) for n, m in enumerate(molecules, 1)))
    return molecules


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
    """ART knows no circles, so half of the reads come from the genome turned by half."""
    folder.mkdir(parents=True, exist_ok=True)
    texts = list(read_genome(genome))
    turned = [text[len(text) // 2 :] + text[: len(text) // 2] for text in texts]
    for name, records in (("genome", texts), ("turned", texts + turned)):
        named = ((f"circle_{n} circular=true", text) for n, text in enumerate(records, 1))
        write_fasta(folder / f"{name}.fasta", named)
    run_art(folder, "turned.fasta", "short", "-ss HS25 -p -l 150 -f 15 -m 450 -s 45", 1)
    run_art(folder, "turned.fasta", "long", "-ss HS25 -mp -l 100 -f 7.5 -m 5000 -s 500", 2)


def run_art(folder: Path, genome: str, name: str, options: str, seed: int) -> None:
    command = f"art_illumina -q -na -i {genome} {options} -rs {seed} -o {name}_"
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
