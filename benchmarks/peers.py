"""Time each stage beside its peer on E. coli 536, and print the ratios. Run it on an idle machine.

Peers come from PATH (on Debian: minimap2 miniasm genometools bwa samtools spades). A stage whose
peer is missing is timed alone, but `pdr` needs SPAdes and wgsim to make its draft.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

GENOME = Path(__file__).parents[1] / "resources/ecoli_536.fasta.gz"
SPANTIG = '"$PYTHON" -m spantig'
SIMULATE = f"{SPANTIG} simulate reads genome.fa --topology circular --coverage 25 -t $THREADS"
BWA = "bwa index draft.fa && bwa mem -t $THREADS draft.fa blocks.fa"
SPADES_DRAFT = (
    "wgsim -N 400000 -1 150 -2 150 -d 450 -e 0.003 -r 0 -S 1 genome.fa r1.fq r2.fq"
    " && spades.py --only-assembler -k 55,77 -t $THREADS -1 r1.fq -2 r2.fq -o spades"
    " && cp spades/contigs.fasta draft.fa"
)


@dataclass(frozen=True)
class Contest:
    ours: str
    peer: str
    tools: tuple[str, ...]
    theirs: str


CONTESTS = {
    "assemble": Contest(
        f"{SPANTIG} assemble reads/reads.fasta --algorithm multibridging -t $THREADS -o assembly",
        "minimap2 + miniasm",
        ("minimap2", "miniasm"),
        "minimap2 -x ava-ont -t $THREADS reads/reads.fasta reads/reads.fasta > overlaps.paf"
        " && miniasm -f reads/reads.fasta overlaps.paf > miniasm.gfa",
    ),
    "repeats": Contest(
        f"{SPANTIG} repeats genome.fa --strands forward -t $THREADS",
        "gt suffixerator + repfind",
        ("gt",),
        "gt suffixerator -db genome.fa -indexname gt -dna -suf -lcp -tis -ssp"
        " && gt repfind -f -l 100 -ii gt",
    ),
    "pdr": Contest(
        f"{SPANTIG} pdr genome.fa draft.fa -t $THREADS",
        "bwa index + mem",
        ("bwa",),
        BWA,
    ),
    "simulate": Contest(
        f"{SIMULATE} --read-length 5000 --substitution-rate 0.01",
        "wgsim",
        ("wgsim",),
        "wgsim -N 12347 -1 5000 -2 5000 -d 11000 -e 0.01 -r 0 -S 1 genome.fa 1.fq 2.fq",
    ),
}


@dataclass(frozen=True)
class Cost:
    cpu: float
    wall: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.cpu:.1f} s CPU, {self.wall:.1f} s wall, {self.megabytes:,.0f} MB"


def measure(command: str, folder: Path, threads: int) -> Cost:
    """CPU time is summed over the command's processes, and memory is the largest one's."""
    environment = {**os.environ, "PYTHON": sys.executable, "THREADS": str(threads)}
    began = time.perf_counter()
    with (folder / "log").open("wb") as log:
        process = subprocess.Popen(
            ["sh", "-c", command],
            cwd=folder,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=log,
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"`{command}` failed:\n{(folder / 'log').read_text()}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - began, peak / 1e6)


def times_as_fast(ours: Cost, theirs: Cost) -> str:
    return f"spantig is {theirs.cpu / ours.cpu:.1f} times as fast, in CPU time"


def pdr_of(folder: Path, threads: int, options: str = "") -> float:
    measure(f"{SPANTIG} pdr genome.fa draft.fa -t $THREADS -o pdr {options}", folder, threads)
    return json.loads((folder / "pdr/summary.json").read_text())["pdr"]


def beside_bwa(folder: Path, threads: int) -> str:
    ours, theirs = pdr_of(folder, threads), pdr_of(folder, threads, "-a bwa")
    return f"PDR is {ours:.6f}, and {theirs:.6f} through BWA: {abs(ours / theirs - 1):.4%} apart."


def prepare(folder: Path, stages: list[str], threads: int) -> None:
    """Write the genome, and what the chosen stages read."""
    from drafts import write_blocks, write_genome

    write_blocks(folder, write_genome(folder, GENOME))
    if "assemble" in stages:
        measure(f"{SIMULATE} --read-length 5000 -o reads", folder, threads)
    if "pdr" in stages:
        measure(SPADES_DRAFT, folder, threads)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=CONTESTS, action="append", help="default: every stage")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    stages, notes = options.only or list(CONTESTS), []

    with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
        folder = Path(scratch)
        # A child's peak memory starts at its parent's, so this process has to stay small.
        with ProcessPoolExecutor(1) as apart:
            apart.submit(prepare, folder, stages, options.threads).result()
        print("| Stage | spantig | Peer | Peer's cost | CPU ratio | Memory ratio |")
        print("|---|---|---|---|--:|--:|")
        for stage in stages:
            contest = CONTESTS[stage]
            ours = measure(contest.ours, folder, options.threads)
            if stage == "assemble":
                summary = json.loads((folder / "assembly/summary.json").read_text())
                if summary["verdict"] != "unique":
                    sys.exit("The assembly is not unique, so its time means nothing.")
            if stage == "pdr":
                notes.append(beside_bwa(folder, options.threads))
            if missing := [tool for tool in contest.tools if not shutil.which(tool)]:
                comparison = f"not run: {', '.join(missing)} is not on PATH | | "
            else:
                theirs = measure(contest.theirs, folder, options.threads)
                ratios = ours.cpu / theirs.cpu, ours.megabytes / theirs.megabytes
                comparison = f"{theirs} | {ratios[0]:.3f} | {ratios[1]:.2f}"
            print(f"| `{stage}` | {ours} | {contest.peer} | {comparison} |", flush=True)
        print("", *notes, sep="\n")


if __name__ == "__main__":
    main()
