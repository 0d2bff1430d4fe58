"""Finish whole isolates from simulated runs, and fail if one that its reads determine is not.

Each genome is a FASTA file of circles. Those with no plasmid get some of the others'. With --peers,
Flye and hifiasm, from PATH, assemble the same reads. Run it on an idle machine.
"""

import argparse
import json
import random
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import SPANTIG, measure

from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from sample_judge import is_stretch_of

DEPTHS = 20, 30, 50, 25, 100, 40, 20, 70, 30, 300
MAX_PLASMID, MAX_SMALL = 500_000, 10_000
PEERS = {
    "Flye": "flye --nano-hq r/reads.fastq -t $THREADS -o flye && cp flye/assembly.fasta out.fa",
    "hifiasm": "hifiasm --ont -l0 -f0 -t $THREADS -o h r/reads.fastq"
    """ && awk '/^S/ {print ">" $2; print $3}' h.bp.p_ctg.gfa > out.fa""",
}
OURS = f"{SPANTIG} assemble r/reads.fastq -t $THREADS -o a && cp a/assembly.fasta out.fa"


def draw_isolate(
    own: list[bytes], plasmids: list[bytes], rng: random.Random
) -> list[tuple[bytes, float]]:
    """Each replicon, with its copies. Small plasmids have from 0.2 to 100, and large ones fewer."""
    if all(len(replicon) > MAX_PLASMID for replicon in own):
        own = own + rng.sample(plasmids, rng.randint(1, 3))
    most = (1 if n > MAX_PLASMID else 100 if n < MAX_SMALL else 5 for n in map(len, own))
    return [
        (replicon, round(0.2 * (top / 0.2) ** rng.random(), 2) if top > 1 else 1)
        for replicon, top in zip(own, most, strict=True)
    ]


def finished(contigs: list[bytes], replicons: list[bytes]) -> list[bool]:
    """For each replicon, whether just one contig has all of it, once."""

    def is_whole(contig: bytes, circle: bytes) -> bool:
        is_as_long = abs(len(contig) - len(circle)) <= 10 + len(circle) // 200
        return is_as_long and is_stretch_of(contig, circle, True)

    return [sum(is_whole(contig, circle) for contig in contigs) == 1 for circle in replicons]


def fewest_spanning(folder: Path, record: int, length: int, window: int) -> int:
    """The fewest reads, by the truth, that span any stretch of this size of one replicon."""
    rows = (row for row in read_table(folder / "r/truth.tsv") if row["record"] == f"r{record}")
    spans = [(int(row["start"]), int(row["end"]) - window) for row in rows]
    steps = sorted(
        step
        for start, end in spans
        for shift in (-length, 0)
        for step in ((start + shift, 1), (end + shift, -1))
        if end > start
    )
    depth, least = 0, len(spans)
    for position, change in [*steps, (length, 0)]:
        least = min(least, depth) if 0 < position <= length else least
        depth += change
    return least


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genomes", nargs="+", type=Path)
    parser.add_argument("--only", nargs="+", type=int, help="these rows, from 1")
    parser.add_argument("--peers", action="store_true")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave it")
    options = parser.parse_args()
    genomes = [[own.replace(b"N", b"A") for own in read_genome(path)] for path in options.genomes]
    plasmids = [own for genome in genomes for own in genome if len(own) <= MAX_PLASMID]
    print("| | Genome | Run | Plasmids | Assembler | Cost | Finished | Contigs | Verdict |")
    print("|--:|---|---|---|---|---|--:|--:|---|")
    failures = 0
    for number, (path, own) in enumerate(zip(options.genomes, genomes, strict=True), 1):
        if options.only and number not in options.only:
            continue
        rng = random.Random(1000 * options.seed + number)
        replicons = draw_isolate(own, plasmids, rng)
        preset = "r10" if options.peers else ("r10", "r10", "r9", "r10", "hifi", "r10")[number % 6]
        depth, gradient = DEPTHS[number % len(DEPTHS)], round(rng.uniform(1, 4), 1)
        adapters = number % 4 < 2 and preset != "hifi"
        run = f"--preset {preset} --coverage {depth} --gradient {gradient} --whole-share 0.5"
        run += f" --adapter-share {0.9 * adapters} --gc-bias 0.3 --seed {rng.randrange(1 << 30)}"
        small = [(len(text), copies) for text, copies in replicons if len(text) <= MAX_PLASMID]
        about = (
            f"| {number} | {path.name.split('.')[0]} | {preset}, {depth}x, gradient {gradient}"
            f"{', adapters' * adapters} | {', '.join(f'{n / 1000:.1f} kb x {c}' for n, c in small)}"
        )
        with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
            folder = options.keep or Path(scratch)
            headers = (f"r{n} circular=true copy_number={c}" for n, (_, c) in enumerate(replicons))
            circles = [text for text, _ in replicons]
            write_fasta(folder / "genome.fa", zip(headers, circles, strict=True))
            measure(f"{SPANTIG} simulate reads genome.fa {run} -o r", folder, options.threads)
            for name, command in {"spantig": OURS, **(PEERS if options.peers else {})}.items():
                cost = measure(command, folder, options.threads)
                contigs = list(read_genome(folder / "out.fa"))
                whole, verdict = finished(contigs, circles), ""
                if name == "spantig":
                    verdict, failed = judge(folder, circles, whole, len(contigs))
                    failures += failed
                found = f"{sum(whole)} of {len(whole)} | {len(contigs)} | {verdict}"
                print(f"{about} | {name} | {cost} | {found} |", flush=True)
    return int(failures > 0)


def judge(folder: Path, circles: list[bytes], whole: list[bool], contigs: int) -> tuple[str, bool]:
    """The verdict, with the truth's reason if it is not finished; and whether that is a failure."""
    verdict = json.loads((folder / "a/summary.json").read_text())["verdict"]
    if verdict == "unique":
        return verdict, not all(whole) or contigs > len(circles)
    needed = [int(row["read_length_needed"]) for row in read_table(folder / "a/unresolved.tsv")]
    window = max([500, *needed])
    reads = [
        fewest_spanning(folder, record, len(circle), window)
        for record, circle in enumerate(circles)
        if not whole[record]
    ]
    if reads and max(reads) < 2:
        return f"{verdict}: {min(reads)} reads span some {window:,} bases", False
    return verdict, True


if __name__ == "__main__":
    sys.exit(main())
