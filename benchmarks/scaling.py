"""Each stage on a genome and on its first tenth: the growth, a second thread, and mere reading.

Needs minimap2 and samtools. Inputs are kept in FOLDER and used again. Run nothing else meanwhile.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from cross import ALIGN
from drafts import write_draft, write_genome
from peers import SPANTIG, measure

from spantig.formats.bundle import ROOT

READS = f"{SPANTIG} simulate reads genome.fa --topology circular -t $THREADS"
PAIRS = f"{SPANTIG} simulate pairs genome.fa --topology circular --read-length 101"
MATES = "short/reads_?.fastq.gz", "long/reads_?.fastq.gz"
LIBRARIES = " ".join(f"--pairs {own}" for own in MATES)
NOISE = "--substitution-rate 0.007 --insertion-rate 0.007 --deletion-rate 0.006"
PREPARE = (
    f"{READS} --read-length 5000 --coverage 25 -o exact",
    f"{READS} --read-length 8000 --n50 11000 --coverage 30 {NOISE} -o noisy",
    f"{PAIRS} --coverage 30 --insert-size 400 -o short",
    f"{PAIRS} --coverage 8 --insert-size 5000 --seed 2 -o long",
    f"{SPANTIG} simulate cross genome.fa --progeny 24 --coverage 1 --misjoins 2 -o cross",
    f"(cd cross && {ALIGN})",
    "touch ready",
)
# Each stage's arguments, and the files that it reads.
STAGES = {
    "repeats": ("repeats genome.fa", "genome.fa"),
    "plan": ("plan genome.fa --read-length 5000", "genome.fa"),
    "assemble, exact reads": ("assemble exact/reads.fasta", "exact/reads.fasta"),
    "assemble, 2% errors": ("assemble noisy/reads.fasta", "noisy/reads.fasta"),
    "extend": (f"extend draft.fa --direction both {LIBRARIES}", " ".join(MATES)),
    "resolve": (f"resolve {LIBRARIES}", " ".join(MATES)),
    "pdr": ("pdr genome.fa draft.fa", "genome.fa draft.fa"),
    "refine": ("refine cross/draft.fasta cross/*.bam", "cross/*.bam"),
}
# What no stage can do without: starting, and unpacking and parsing its input.
READ = '"$PYTHON" -c "import sys, spantig.formats.sequences as s; s.read_reads(sys.argv[1:])"'
READ_BAM = "sh -c 'for file; do samtools view -c $file; done' -"


def write_inputs(folder: Path, source: Path, share: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    genome = write_genome(folder, source, len(write_genome(folder, source)) // share)
    write_draft(folder, genome, contig_length=50_000, error_spacing=20_000)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--genome", type=Path, default=ROOT / "resources/ecoli_536.fasta.gz")
    parser.add_argument("--only", nargs="+", choices=STAGES, default=list(STAGES))
    options = parser.parse_args()
    tenth, whole = options.folder / "tenth", options.folder / "whole"
    for folder, share in ((tenth, 10), (whole, 1)):
        if not (folder / "ready").exists():
            with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts at its parent's
                apart.submit(write_inputs, folder, options.genome, share).result()
            measure(" && ".join(PREPARE), folder, 2)

    print("| Stage | CPU, s | MB | Over reading | Second thread | CPU at 10x | MB at 10x |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name in options.only:
        arguments, files = STAGES[name]
        command = f"OPENBLAS_NUM_THREADS=1 {SPANTIG} {arguments} -t $THREADS -o out"
        small, one, two = (measure(command, *own) for own in ((tenth, 1), (whole, 1), (whole, 2)))
        reader = READ_BAM if name == "refine" else READ
        reading = measure(f"OPENBLAS_NUM_THREADS=1 {reader} {files}", whole, 1)
        ratios = (
            *(one.cpu / reading.cpu, one.wall / two.wall),
            *(one.cpu / small.cpu, one.megabytes / small.megabytes),
        )
        cells = f"{one.cpu:.1f}", f"{one.megabytes:,.0f}", *(f"{own:.1f}" for own in ratios)
        print("|", " | ".join((name, *cells)), "|", flush=True)


if __name__ == "__main__":
    main()
