"""Set the errors of simulated reads beside those of real ones, for docs/simulation.md.

It needs minimap2, samtools and racon on PATH, the example data of Debian's racon, and SPANTIG_DATA.
Badread joins in if it is on PATH. All reads are aligned and measured alike.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pysam
from peers import GENOME
from read_errors import MAX_HOMOPOLYMER, QUALITY_BANDS, ReadErrors, measure_errors

from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome

SPANTIG = shlex.join([sys.executable, "-m", "spantig"])
LAMBDA = "/usr/share/doc/racon/examples/data/sample_"
GENOME_LENGTH, DEPTH = 200_000, 15
# Badread's README gives these settings for each platform.
BADREAD = {
    "r10": "",
    "r9": "--error_model nanopore2020 --qscore_model nanopore2020 --identity 90,98,5",
    "hifi": "--error_model pacbio2021 --qscore_model pacbio2021 --identity 30,3",
}


def shell(command: str) -> None:
    subprocess.run(
        ["bash", "-eo", "pipefail", "-c", command], check=True, stderr=subprocess.DEVNULL
    )


def aligned(name: str, reference: object, reads: object) -> Path:
    """Files that are there already are used again."""
    if not (path := Path(f"{name}.bam")).exists():
        files = shlex.join([str(reference), str(reads)])
        shell(f"minimap2 -t 1 -ax map-ont --MD {files} | samtools view -b -o part.bam")
        Path("part.bam").rename(path)
    return path


def consensus(reads: Path) -> str:
    """For reads with no reference: spantig's contigs, polished by a program that is not ours."""
    if not Path("consensus.fa").exists():
        own = shlex.quote(str(reads))
        shell(
            f"{SPANTIG} assemble {own} --topology linear -t 1 --quiet -o draft"
            f" && minimap2 -t 1 -x map-hifi draft/assembly.fasta {own} > draft.paf"
            f" && racon {own} draft.paf draft/assembly.fasta > part.fa && mv part.fa consensus.fa"
        )
    return "consensus.fa"


def simulated(preset: str, label: str, options: str = "", kind: str = "") -> ReadErrors:
    shell(
        f"{SPANTIG} simulate reads genome.fa --preset {preset} --coverage {DEPTH} {options}"
        " -t 1 --quiet -o run"
    )
    reads = "run/reads.fastq"
    if kind:
        shell(f"grep -w {kind} run/truth.tsv | cut -f1 | sed 's/^/@/' > names")
        shell(f"grep -xFf names -A3 --no-group-separator {reads} > chosen.fq")
        reads = "chosen.fq"
    Path(f"{label}.bam").unlink(missing_ok=True)
    return measure_errors(aligned(label, "genome.fa", reads))


def badread(preset: str) -> dict[str, ReadErrors]:
    if not shutil.which("badread"):
        return {}
    if not Path(f"badread_{preset}.bam").exists():
        model = f"--quantity {DEPTH // 3}x --length 6000,5000 --seed 1 {BADREAD[preset]}"
        shell(f"badread simulate --reference genome.fa {model} > badread.fq")
    return {"Badread": measure_errors(aligned(f"badread_{preset}", "genome.fa", "badread.fq"))}


def platforms(data: Path, simplex: Path | None) -> dict[str, dict[str, ReadErrors]]:
    write_fasta(Path("genome.fa"), [("one circular=true", read_genome(GENOME)[0][:GENOME_LENGTH])])
    plasmid, human = data / "real/invertible_plasmid", data / "real/human_diploid_hifi/reads.fq.gz"
    moth = data / "genomes/moth_mitochondrion.fa.gz", data / "reads/moth_mitochondrion_hifi.fa.gz"
    duplex = aligned("plasmid", plasmid / "truth.fa.gz", plasmid / "reads.fq.gz")
    phage = aligned("lambda", f"{LAMBDA}reference.fasta.gz", f"{LAMBDA}reads.fastq.gz")
    return {
        "R10": {
            **({"real simplex": measure_errors(simplex)} if simplex else {}),
            "`r10`": simulated("r10", "r10"),
            **badread("r10"),
            "real duplex": measure_errors(duplex),
            "`r10` duplex": simulated("r10", "duplex", "--duplex-share 0.9", "duplex"),
        },
        "R9": {
            "real": measure_errors(phage),
            "`r9 --error-factor 3.5`": simulated("r9", "old", "--error-factor 3.5"),
            "`r9`": simulated("r9", "r9"),
            **badread("r9"),
        },
        "HiFi": {
            "real human": measure_errors(aligned("human", consensus(human), human), True),
            "real moth": measure_errors(aligned("moth", *moth)),
            "`hifi`": simulated("hifi", "hifi"),
            **badread("hifi"),
        },
    }


def column(errors: ReadErrors) -> dict[str, str]:
    total, has_qualities = errors.kinds.total(), bool(errors.predicted_rates)
    cells = {
        "Reads": f"{len(errors.rates):,}",
        "Errors, % of bases": f"{100 * total / errors.aligned:.2f}",
        "By read: 10th, 50th, 90th percentile": ", ".join(
            f"{100 * rate:.2f}" for rate in np.percentile(errors.rates, [10, 50, 90])
        ),
        "Substitutions, insertions, deletions, %": ", ".join(
            f"{100 * errors.kinds[kind] / total:.0f}"
            for kind in ("substitution", "insertion", "deletion")
        ),
        f"Homopolymers of 3, 4, 5, 6, 7, {MAX_HOMOPOLYMER}+ at the right length, %": ", ".join(
            f"{100 * errors.right_homopolymers[length] / errors.homopolymers[length]:.1f}"
            for length in range(3, MAX_HOMOPOLYMER + 1)
        ),
    }
    bounds, chance = [*QUALITY_BANDS.values(), 94], 10 ** (np.arange(94) / -10)
    for band, low, high in zip(QUALITY_BANDS, bounds, bounds[1:], strict=False):
        bases, wrong = errors.bases_at[low:high], errors.errors_at[low:high].sum()
        cells[f"Q {band}: % of bases; Q stated, Q found"] = (
            f"{100 * bases.sum() / errors.bases_at.sum():.1f}; "
            f"{phred(bases @ chance[low:high], bases.sum())}, {phred(wrong, bases.sum())}"
            if wrong
            else "none"
        )
    cells["Correlation of reads' stated and found error rates"] = (
        f"{np.corrcoef(errors.predicted_rates, errors.rates)[0, 1]:.2f}"
        if has_qualities
        else "none"
    )
    return cells


def phred(errors: float, bases: float) -> str:
    return f"{-10 * np.log10(errors / bases):.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--simplex", type=Path, help="aligned R10 simplex reads, with MD tags")
    parser.add_argument(
        "--keep", type=Path, help="a folder that keeps the alignments for next time"
    )
    options = parser.parse_args()
    data, simplex = Path(os.environ["SPANTIG_DATA"]).resolve(), options.simplex
    simplex = simplex and simplex.resolve()
    pysam.set_verbosity(0)
    with TemporaryDirectory() as scratch:
        (folder := Path(options.keep or scratch)).mkdir(exist_ok=True)
        os.chdir(folder)
        for platform, read_sets in platforms(data, simplex).items():
            columns = [column(errors) for errors in read_sets.values()]
            rows = [[platform, *read_sets], ["---"] * (len(columns) + 1)]
            rows += [[name, *(own[name] for own in columns)] for name in columns[0]]
            print(*(f"| {' | '.join(row)} |" for row in rows), "", sep="\n")


if __name__ == "__main__":
    main()
