"""Count the wrong bases of whole genomes, from simulated R10 runs with motifs drawn at random.

Each genome is a FASTA file of circles. Peers come from PATH: flye and hifiasm assemble the same
reads, and pypolca polishes the same draft with the same pairs. Pairs are ART's if art_illumina is
there too. It fails if spantig leaves more errors than its target.
"""

import argparse
import json
import random
import shlex
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from isolates import OURS, PEERS
from peers import SPANTIG, measure

from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from base_errors import count, draw_motifs, in_doubt, wrong_bases

# The simulator's options, and the errors that a megabase may have.
RUNS = {
    "30x": ("--coverage 30", 1),
    "50x": ("--coverage 50", 1),
    "15x": ("--coverage 15", 2),
    "Q12": ("--coverage 40 --error-factor 4", 2),
}
MIN_PERFECT_WITH_PAIRS = 0.9
INSERT = 400
PAIRS = "--pairs p/reads_1.fastq.gz p/reads_2.fastq.gz"
WITH_PAIRS = OURS.replace("-t ", f"{PAIRS} -t ")
POLISHERS = {
    "spantig polish, pairs alone": f"{SPANTIG} polish draft.fa {PAIRS} -t $THREADS -o a"
    " && cp a/assembly.fasta out.fa",
    "pypolca": "pypolca run --careful -a draft.fa -1 p/reads_1.fastq.gz -2 p/reads_2.fastq.gz"
    " -t $THREADS -f -o polca && cp polca/pypolca_corrected.fasta out.fa",
}


def simulate_pairs(folder: Path, circles: list[bytes], seed: int, threads: int) -> None:
    command = f"{SPANTIG} simulate pairs genome.fa --read-length 150 --coverage 30"
    command += f" --insert-size {INSERT} --seed {seed} -t $THREADS -o p"
    if shutil.which("art_illumina"):
        opened = ((f"r{n}", text + text[:INSERT]) for n, text in enumerate(circles))
        write_fasta(folder / "opened.fa", opened)
        command = f"art_illumina -ss HS25 -i opened.fa -p -l 150 -f 30 -m {INSERT} -s 50 -na -o art"
        command += f" -rs {seed} && mkdir -p p"
        command += "".join(f" && gzip -1 < art{n}.fq > p/reads_{n}.fastq.gz" for n in (1, 2))
    measure(command, folder, threads)


def row(about: str, name: str, command: str, folder: Path, threads: int) -> int:
    """Run one tool, print its row, and return its errors."""
    cost = measure(command, folder, threads)
    errors, doubt = wrong_bases(folder / "out.fa", folder / "genome.fa"), "|"
    if name.startswith("spantig"):
        expected = json.loads((folder / "a/summary.json").read_text())["expected_errors"]
        doubt = f"{expected} | {count(in_doubt(errors, folder / 'a'))}"
    contigs = len(read_genome(folder / "out.fa"))
    print(f"{about} {name} | {contigs} | {count(errors):,} | {doubt} | {cost} |", flush=True)
    return count(errors)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genomes", nargs="+", type=Path)
    parser.add_argument("--run", choices=RUNS, default="30x")
    parser.add_argument("--pairs", action="store_true", help="also with 30x of pairs")
    parser.add_argument("--peers", nargs="+", choices=[*PEERS, "pypolca"], default=[])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave it")
    options = parser.parse_args()
    print("| Genome | Motifs | Tool | Contigs | Errors | Expected | In doubt | Cost |")
    print("|---|---|---|--:|--:|--:|--:|---|")
    (run, allowed), threads, errors, bases, perfect = RUNS[options.run], options.threads, 0, 0, 0
    for number, path in enumerate(options.genomes):
        rng = random.Random(f"{options.run} {options.seed} {number}")
        circles = [own.replace(b"N", b"A") for own in read_genome(path)]
        motifs, seed, size = draw_motifs(rng), rng.randrange(1 << 30), sum(map(len, circles))
        about = f"| {path.name.split('.')[0]}, {size / 1e6:.2f} Mb | {' '.join(motifs)} |"
        with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
            folder = options.keep or Path(scratch)
            records = ((f"r{n} circular=true", text) for n, text in enumerate(circles))
            write_fasta(folder / "genome.fa", records)
            flags = " ".join(f"--motif {shlex.quote(motif)}" for motif in motifs)
            # Flye stalls on reads with adapters.
            flags += (
                f" --preset r10 {run} --seed {seed}{' --adapter-share 0' * bool(options.peers)}"
            )
            measure(f"{SPANTIG} simulate reads genome.fa {flags} -t $THREADS -o r", folder, threads)
            errors, bases = errors + row(about, "spantig", OURS, folder, threads), bases + size
            for name in (name for name in PEERS if name in options.peers):
                row(about, name, PEERS[name], folder, threads)
            # The last assembler's is the draft that the polishers get.
            shutil.copy(folder / "out.fa", folder / "draft.fa")
            if options.pairs or "pypolca" in options.peers:
                simulate_pairs(folder, circles, seed, threads)
            if options.pairs:
                perfect += not row(about, "spantig, with pairs", WITH_PAIRS, folder, threads)
            for name, command in POLISHERS.items() if "pypolca" in options.peers else ():
                row(about, name, command, folder, threads)
    print(f"\nFrom long reads, {errors * 1e6 / bases:.2f} errors a megabase: at most {allowed}.")
    if options.pairs:
        print(f"With pairs, {perfect} of {len(options.genomes)} genomes have none.")
    is_short = options.pairs and perfect < MIN_PERFECT_WITH_PAIRS * len(options.genomes)
    return int(errors * 1e6 > allowed * bases or is_short)


if __name__ == "__main__":
    sys.exit(main())
