"""Time each stage beside its peer on E. coli 536, and print the ratios. Run it on an idle machine.

Peers come from PATH (on Debian: minimap2 miniasm genometools bwa samtools). A stage whose peer is
missing is timed alone.
"""

import argparse
import json
import os
import random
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
        "bwa index draft.fa && bwa mem -a -t $THREADS draft.fa blocks.fa",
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


def prepare(folder: Path, threads: int) -> None:
    """Write the genome, its reads and blocks, and a draft: short-read contigs with a few errors."""
    from spantig.formats.fasta import write_fasta
    from spantig.formats.sequences import read_genome

    genome = read_genome(GENOME)[0]
    write_fasta(folder / "genome.fa", [("genome", genome)])
    blocks = ((str(start), genome[start : start + 1000]) for start in range(0, len(genome), 1000))
    write_fasta(folder / "blocks.fa", blocks)
    measure(f"{SIMULATE} --read-length 5000 -o reads", folder, threads)
    measure(f"{SIMULATE} --read-length 500 -o short", folder, threads)
    measure(f"{SPANTIG} assemble short/reads.fasta -o draft", folder, threads)

    draft, rng = read_genome(folder / "draft/assembly.fasta"), random.Random(1)
    for position in rng.sample(range(len(draft.bases)), len(draft.bases) // 20_000):
        draft.bases[position] = rng.choice(b"ACGT")
    write_fasta(folder / "draft.fa", zip(draft.names, draft, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=CONTESTS, action="append", help="default: every stage")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()

    with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
        folder = Path(scratch)
        # A child's peak memory starts at its parent's, so this process has to stay small.
        with ProcessPoolExecutor(1) as apart:
            apart.submit(prepare, folder, options.threads).result()
        print("| Stage | spantig | Peer | Peer's cost | CPU ratio | Memory ratio |")
        print("|---|---|---|---|--:|--:|")
        for stage in options.only or CONTESTS:
            contest = CONTESTS[stage]
            ours = measure(contest.ours, folder, options.threads)
            if stage == "assemble":
                summary = json.loads((folder / "assembly/summary.json").read_text())
                if summary["verdict"] != "unique":
                    sys.exit("The assembly is not unique, so its time means nothing.")
            if missing := [tool for tool in contest.tools if not shutil.which(tool)]:
                comparison = f"not run: {', '.join(missing)} is not on PATH | | "
            else:
                theirs = measure(contest.theirs, folder, options.threads)
                ratios = ours.cpu / theirs.cpu, ours.megabytes / theirs.megabytes
                comparison = f"{theirs} | {ratios[0]:.3f} | {ratios[1]:.2f}"
            print(f"| `{stage}` | {ours} | {contest.peer} | {comparison} |", flush=True)


if __name__ == "__main__":
    main()
