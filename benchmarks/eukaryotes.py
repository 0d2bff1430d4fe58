"""`assemble` on a bacterium, two small eukaryotes and a human chromosome: cost, growth and quality.

Needs minimap2, and hifiasm for its rows. Reads, and what the slow peers measured, are kept in
FOLDER and used again. Runs of N are taken out of each genome. Run nothing else meanwhile.
"""

import argparse
import json
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path

from peers import GENOME, SPANTIG, Cost, measure

from spantig.base.cost import assembly_cost

# As in QUAST: two alignments of a contig that disagree by more are a misassembly.
MAX_SLIP = 1000
MIN_ALIGNMENT = 1000
TO_FASTA = """awk '/^S/ {print ">" $2; print $3}' h.bp.p_ctg.gfa > hifiasm.fa"""
DIPLOID = "--variant strain:0.001:0.5"


@dataclass(frozen=True)
class Quality:
    contigs: int
    nga50: int
    misassemblies: int
    covered: float

    def __str__(self) -> str:
        return f"{self.contigs} | {self.nga50:,} | {self.misassemblies} | {self.covered:.2%}"


def write_genome(path: Path, source: Path, share: int, circular: bool) -> None:
    from spantig.formats.fasta import write_fasta
    from spantig.formats.sequences import read_genome

    genome, shape = read_genome(source), " circular=true" * circular
    texts = (text.replace(b"N", b"") for text in genome)
    records = zip(genome.names, texts, strict=True)
    write_fasta(path, ((name + shape, text[: len(text) // share]) for name, text in records))


def prepare(folder: Path, source: Path, model: str, share: int = 1) -> Path:
    if not (folder / "reads.fastq").exists():
        folder.mkdir(parents=True, exist_ok=True)
        with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts at its parent's
            own = folder / "genome.fa", source, share, source == GENOME
            apart.submit(write_genome, *own).result()
        measure(f"{SPANTIG} simulate reads genome.fa {model} -t $THREADS -o .", folder, 2)
    return folder


def ours(folder: Path, threads: int = 1) -> Cost:
    return measure(f"{SPANTIG} assemble reads.fastq -t $THREADS -o ours", folder, threads)


def peer(folder: Path, tool: str, command: str) -> Cost | None:
    kept = folder / f"{tool}.json"
    if not kept.exists() and shutil.which(tool):
        kept.write_text(json.dumps(asdict(measure(command, folder, 1))))
    return Cost(**json.loads(kept.read_text())) if kept.exists() else None


def quality(folder: Path, contigs: str) -> Quality:
    command = ["minimap2", "-x", "asm5", "--secondary=no", "-r", "1k,1k", "genome.fa", contigs]
    paf = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    aligned = defaultdict(list)
    for row in (line.split("\t") for line in paf.splitlines()):
        start, end, first, last = (int(row[n]) for n in (2, 3, 7, 8))
        if end - start >= MIN_ALIGNMENT:
            aligned[row[0]].append((start, end, row[4], row[5], first, last))
    blocks, breaks, spans = [], 0, defaultdict(list)
    for own in map(sorted, aligned.values()):
        blocks.append(own[0][1] - own[0][0])
        for (_, end, strand, record, first, last), later in pairwise(own):
            gap = later[4] - last if strand == "+" else first - later[5]
            if later[2:4] == (strand, record) and abs(gap - later[0] + end) <= MAX_SLIP:
                blocks[-1] += later[1] - end
            else:
                breaks += 1
                blocks.append(later[1] - later[0])
        for *_, record, first, last in own:
            spans[record].append((first, last))
    size, count = bases_in(folder / "genome.fa")[0], bases_in(folder / contigs)[1]
    blocks.sort(reverse=True)
    nga50 = next((n for i, n in enumerate(blocks) if 2 * sum(blocks[: i + 1]) >= size), 0)
    return Quality(count, nga50, breaks, sum(map(union_of, spans.values())) / size)


def union_of(spans: list[tuple[int, int]]) -> int:
    total = reached = 0
    for first, last in sorted(spans):
        total, reached = total + max(0, last - max(first, reached)), max(reached, last)
    return total


def bases_in(fasta: Path) -> tuple[int, int]:
    """With its number of records."""
    bases = records = 0
    with fasta.open() as lines:
        for line in lines:
            records += line[0] == ">"
            bases += (len(line) - 1) * (line[0] != ">")
    return bases, records


def read_bases(folder: Path) -> int:
    return json.loads((folder / "summary.json").read_text())["total_length"]


def row(name: str, folder: Path, cost: Cost) -> str:
    estimate = assembly_cost(read_bases(folder), bases_in(folder / "genome.fa")[0])
    return (
        f"| {name} | {cost.cpu:.0f} ({estimate.cpu_seconds:.0f}) | {cost.megabytes:,.0f} "
        f"({estimate.megabytes:,.0f}) | {quality(folder, 'ours/assembly.fasta')} |"
    )


def bacterium(root: Path, source: Path) -> Iterator[str]:
    folder = prepare(root / "bacterium", source, "--preset r10 --coverage 50")
    one, two = ours(folder), ours(folder, 2)
    density = 1e6 * one.megabytes / read_bases(folder)
    yield f"A bacterium, R10 at 50x: {one}, or {density:.2f} bytes a base"
    yield f"A second thread gains {one.wall / two.wall:.2f} times"
    for tool, command in (
        ("minimap2", "minimap2 -t 1 -ax map-ont genome.fa reads.fastq"),
        ("hifiasm", "hifiasm --ont -l0 -f0 -t 1 -o h reads.fastq"),
    ):
        if theirs := peer(folder, tool, command):
            yield f"{tool}: {theirs}. spantig takes {one.cpu / theirs.cpu:.3f} of its CPU time"


def small_genome(root: Path, source: Path) -> Iterator[str]:
    for preset in ("hifi", "r10"):
        name = f"{source.name.partition('.')[0]}, {preset}"
        folder = prepare(root / name.replace(", ", "_"), source, f"--preset {preset} --coverage 30")
        yield row(name, folder, ours(folder))


def human(root: Path, source: Path) -> Iterator[str]:
    for ploidy, model, purging in (("haploid", "", "-l0"), ("diploid", DIPLOID, "")):
        options = f"--preset hifi --coverage 30 {model}"
        tenth = prepare(root / f"{ploidy}_tenth", source, options, 10)
        whole = prepare(root / ploidy, source, options)
        small, large = ours(tenth), ours(whole)
        yield row(f"{ploidy} tenth", tenth, small)
        command = f"hifiasm {purging} -f0 -t 1 -o h reads.fastq && {TO_FASTA}"
        if theirs := peer(tenth, "hifiasm", command):
            costs = f"{theirs.cpu:.0f} | {theirs.megabytes:,.0f}"
            yield f"| the same, by hifiasm | {costs} | {quality(tenth, 'hifiasm.fa')} |"
        yield f"{row(ploidy, whole, large)} {large.cpu / small.cpu:.1f} times its tenth"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--bacterium", action="store_true", help="run E. coli 536")
    parser.add_argument("--genomes", type=Path, nargs="+", default=[], help="small eukaryotes")
    parser.add_argument("--human", type=Path, help="one chromosome")
    options = parser.parse_args()
    cases: list[tuple[Callable[[Path, Path], Iterator[str]], Path]] = [
        *[(bacterium, GENOME)] * options.bacterium,
        *((small_genome, path) for path in options.genomes),
        *[(human, options.human)] * bool(options.human),
    ]
    print(
        "| Reads | CPU, s (estimate) | MB (estimate) | Contigs | NGA50 | Misassemblies | Covered |"
    )
    for case, source in cases:
        for line in case(options.folder.resolve(), source):
            print(line, flush=True)


if __name__ == "__main__":
    main()
