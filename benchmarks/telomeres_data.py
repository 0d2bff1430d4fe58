"""The chromosome ends, seeds and simulated libraries of Bresler 2014, kept in a folder."""

import shutil
import subprocess
from dataclasses import dataclass, fields
from pathlib import Path

import spantig
from spantig.paper.jobs import ends

# The Genome Analyzer II's reads have 75 bases at most, and about one in ten of them is wrong.
ART_PROFILES = {"art": "HS25", "art-ga2": "GA2"}


@dataclass(frozen=True)
class Recipe:
    read_length: int
    coverage: float
    insert_size: int
    insert_sd: int
    error_rate: float

    @property
    def is_sanger(self) -> bool:
        return self.read_length > 300


RECIPES = {
    name: Recipe(*(own[field.name] for field in fields(Recipe)))
    for name, own in ends.RECIPES.items()
}
DATA_SETS = {name: own for name, own in ends.DATA_SETS.items() if name != "D3"}


def write_ends(genome: Path, folder: Path) -> None:
    from spantig.formats.fasta import write_fasta
    from spantig.formats.sequences import read_genome, write_genome
    from spantig.paper.experiments.materials import chromosome_ends, starts

    if not (folder / "seeds.fasta").exists():
        folder.mkdir(parents=True, exist_ok=True)
        write_genome(folder / "genome.fasta", read_genome(genome))
        write_fasta(folder / "ends.fasta", chromosome_ends(str(genome), ends.END_LENGTH))
        write_fasta(folder / "seeds.fasta", starts(str(folder / "ends.fasta"), ends.SEED_LENGTH))


def mate_files(folder: Path, name: str, source: str, simulator: str, seed: int) -> list[Path]:
    """Simulate a library from ends.fasta or genome.fasta, unless the folder has it."""
    recipe, template = RECIPES[name], folder / f"{source}.fasta"
    simulator = "spantig" if recipe.is_sanger else simulator  # ART has no Sanger reads
    own = folder / f"{name}-{source}-{simulator}-{seed}"
    seed = 100 * seed + list(RECIPES).index(name)
    suffix = "fastq.gz" if simulator == "spantig" else "fq"
    if not own.exists():
        unfinished = own.with_suffix(".unfinished")
        shutil.rmtree(unfinished, ignore_errors=True)
        unfinished.mkdir()
        if simulator == "spantig":
            _with_spantig(template, unfinished, recipe, seed)
        else:
            _with_art(template, unfinished, recipe, seed, ART_PROFILES[simulator])
        unfinished.rename(own)
    return [own / f"reads_{mate}.{suffix}" for mate in (1, 2)]


def _with_spantig(template: Path, output: Path, recipe: Recipe, seed: int) -> None:
    spantig.simulate_pairs(
        template,
        output,
        read_length=recipe.read_length,
        coverage=recipe.coverage,
        insert_size=recipe.insert_size,
        insert_sd=recipe.insert_sd,
        error_rate=recipe.error_rate,
        error_rise=1 if recipe.is_sanger else 10,
        length_sd=150 if recipe.is_sanger else 0,
        seed=seed,
        threads=1,
    )


def _with_art(template: Path, output: Path, recipe: Recipe, seed: int, machine: str) -> None:
    """ART makes outward pairs of inserts from 2 kb up."""
    command = [
        *("art_illumina", "-ss", machine, "-i", template, "-o", output / "reads_", "-p", "-na"),
        *("-l", recipe.read_length, "-f", recipe.coverage, "-rs", seed),
        *("-m", recipe.insert_size, "-s", recipe.insert_sd),
    ]
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
