"""Run `resolve` beside SPAdes and ABySS, with one thread, and print the tables of its manual.

    regions   stand-ins for the four regions of Bresler 2014, Table 3.1
    ambiguous identical copies, and copies with too little linkage
    bacterium the SPAdes graph of a whole genome
    whole     a whole genome and its first tenth, from pairs alone
    plastid   simulated plastids with 5% of other DNA

SPANTIG_DATA names the folder of real genomes. ART, MUMmer and the peers come from PATH. Reads and
peers' results are kept in --folder, and are not made again.
"""

import argparse
import json
import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from pathlib import Path
from statistics import median

from duplications_data import (
    OTHER_DNA,
    write_bacterium,
    write_circle,
    write_plastid,
    write_reads,
    write_region,
)
from peers import SPANTIG, Cost, measure

from spantig.base.dna import reverse_complement
from spantig.formats.sequences import read_genome
from spantig.paper.jobs.regions import STAND_INS, Region

SHORT, LONG = "short_1.fq short_2.fq", "long_1.fq long_2.fq"
RESOLVE = f"{SPANTIG} resolve -t 1 -o resolve --pairs {SHORT} --pairs {LONG}"
SPADES = (
    "spades.py --isolate -t 1 --pe1-1 short_1.fq --pe1-2 short_2.fq"
    " --mp1-1 long_1.fq --mp1-2 long_2.fq -o spades"
)
GRAPH = "spades/assembly_graph_with_scaffolds.gfa"
ABYSS = (
    "mkdir -p abyss && cd abyss && abyss-pe k=96 j=1 B=100M name=out lib='near far'"
    " near='../short_1.fq ../short_2.fq' far='../long_1.fq ../long_2.fq'"
)
# Each peer's program, its command and its contigs.
PEERS = {
    "SPAdes": ("spades.py", f"{SPADES} --mp1-fr", "spades/contigs.fasta"),
    "ABySS": ("abyss-pe", ABYSS, "abyss/out-contigs.fa"),
}
ERRORS = "snps", "short_indels", "long_indels", "inversions", "relocations", "translocations"
AMBIGUOUS = {
    "3 identical copies of 3 kb": Region(3000, 3, 0, 10_000),
    "8 identical copies of 500 bases": Region(500, 8, 0, 10_000),
    "30 identical copies of 300 bases": Region(300, 30, 0, 10_000),
    "4 kb on two molecules": Region(4000, 2, 0, 10_000, apart=True),
    "3 copies of 10 kb, 99.9% identical": Region(10_031, 3, 0.001, 10_000),
}


def apart(function, *arguments):  # noqa: ANN001, ANN002, ANN201
    """A child's peak memory starts at its parent's, so this process has to stay small."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def once(name: str, command: str, folder: Path) -> Cost:
    record = folder / f"{name}.json"
    if not record.exists():
        record.write_text(json.dumps(asdict(measure(command, folder, 1))))
    return Cost(**json.loads(record.read_text()))


def metrics(folder: Path, contigs: str, quast: bool = False) -> dict:
    options = "--no-nucmer" if quast else "--no-quast"
    measure(f"{SPANTIG} evaluate {contigs} -r genome.fasta {options} -t 1 -o scores", folder, 1)
    return json.loads((folder / "scores/summary.json").read_text())["assemblies"][0]


def prepare(options: argparse.Namespace, region: Region, seed: int) -> Path:
    name = "-".join(map(str, [*asdict(region).values(), options.simulator, seed]))
    folder = options.folder / name
    if not (folder / "long_2.fq").exists():
        apart(write_region, options.data, region, seed, folder)
        apart(write_reads, folder, options.simulator, seed)
    return folder


def regions(options: argparse.Namespace) -> None:
    print("| Region | Assembler | Rebuilt | Contigs | Errors | Compressed bases | CPU, s |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for name, region in STAND_INS.items():
        folders = [prepare(options, region, seed) for seed in range(1, options.seeds + 1)]
        runs = [
            (measure(RESOLVE, own, 1), metrics(own, "resolve/assembly.fasta")) for own in folders
        ]
        print(region_row(name, "`resolve`", region, runs), flush=True)
        for peer, (program, command, contigs) in PEERS.items():
            chosen = folders[: options.peer_seeds] if shutil.which(program) else []
            runs = [(once(peer, command, own), metrics(own, contigs)) for own in chosen]
            print(region_row(name, peer, region, runs), flush=True)


def region_row(name: str, assembler: str, region: Region, runs: list[tuple[Cost, dict]]) -> str:
    """Rebuilt means a contig for each molecule, no GAGE error, and no copy lost or gained."""
    if not runs:
        return f"| {name} | {assembler} | not run | | | | |"
    rows = [row for _, row in runs]
    errors = [sum(row[f"gage_{kind}"] for kind in ERRORS) for row in rows]
    rebuilt = sum(
        row["gage_contigs"] == (region.copies if region.apart else 1)
        and row["percent_covered"] > 98
        and not (own or row["gage_compressed_reference_bases"])
        and not row["gage_duplicated_reference_bases"]
        for row, own in zip(rows, errors, strict=True)
    )
    columns = (
        [row["gage_contigs"] for row in rows],
        errors,
        [row["gage_compressed_reference_bases"] for row in rows],
        [round(cost.cpu, 1) for cost, _ in runs],
    )
    cells = (
        f"{median(own):,g}" + f" ({max(own):,g})" * (max(own) > median(own)) for own in columns
    )
    return f"| {name} | {assembler} | {rebuilt} of {len(runs)} | {' | '.join(cells)} |"


def ambiguous(options: argparse.Namespace) -> None:
    from duplications_truth import judge

    print(
        "| Region | Settled | Truth first | Truth tied or first | False joins | Copies by depth |"
    )
    print("|---|--:|--:|--:|--:|--:|")
    for name, region in AMBIGUOUS.items():
        found = []
        for seed in range(1, options.seeds + 1):
            folder = prepare(options, region, seed)
            measure(RESOLVE, folder, 1)
            found.append(judge(folder))
        *counts, copies, spreads = zip(*found, strict=True)
        cells = [f"{sum(own)} of {len(own)}" for own in counts[:3]] + [str(sum(counts[3]))]
        depth = f"{min(copies):.2f} to {max(copies):.2f}, each ± {median(spreads):.2f}"
        print(f"| {name} | {' | '.join(cells)} | {depth} |", flush=True)


def bacterium(options: argparse.Namespace) -> None:
    folder = options.folder / options.genome.name.partition(".")[0]
    if not (folder / "long_2.fq").exists():
        apart(write_bacterium, options.genome, folder)
    theirs, ours = once("SPAdes", SPADES, folder), measure(f"{RESOLVE} {GRAPH}", folder, 1)
    print("| Contigs of | Contigs | NGA50 | PDR | Misassemblies | Local ones | Cost |")
    print("|---|--:|--:|--:|--:|--:|---|")
    for name, contigs, cost in (
        ("SPAdes", "spades/contigs.fasta", theirs),
        ("`assembly.fasta`", "resolve/assembly.fasta", ours),
        ("`consensus.fasta`", "resolve/consensus.fasta", ""),
    ):
        row = metrics(folder, contigs, quast=True)
        cells = "{contigs:,} | {nga50:,} | {pdr:.4f} | {misassemblies} | {local_misassemblies}"
        print(f"| {name} | {cells.format(**row)} | {cost} |", flush=True)
    summary = json.loads((folder / "resolve/summary.json").read_text())
    states = "{resolved_tangles} resolved, {tied_tangles} tied, {unsolved_tangles} unsolved"
    print(f"\nTangles: {states.format(**summary)}.")


def whole(options: argparse.Namespace) -> None:
    print("| Bases | Resolved | Tied | Unsolved | Contigs | Not in the genome | Cost |")
    print("|--:|--:|--:|--:|--:|--:|---|")
    for parts in (10, 1):
        folder = options.folder / f"{options.genome.name.partition('.')[0]}-{parts}-{options.seed}"
        if not (folder / "long_2.fq").exists():
            apart(write_circle, options.genome, parts, options.seed, folder)
        cost = measure(RESOLVE, folder, 1)
        summary = json.loads((folder / "resolve/summary.json").read_text())
        (genome,) = read_genome(folder / "genome.fasta")
        wrong = sum(
            text not in 2 * genome and reverse_complement(text) not in 2 * genome
            for text in read_genome(folder / "resolve/assembly.fasta")
        )
        cells = "{resolved_tangles} | {tied_tangles} | {unsolved_tangles} | {contigs}"
        print(f"| {len(genome):,} | {cells.format(**summary)} | {wrong} | {cost} |", flush=True)


def plastid(options: argparse.Namespace) -> None:
    """Right means both isomers to the base, and no contig but the three parts."""
    print("| Other DNA | Right | Most contigs |")
    print("|---|--:|--:|")
    for number, name in enumerate(OTHER_DNA):
        right, counts = 0, []
        for seed in range(options.seed, options.seed + options.seeds):
            folder = options.folder / f"plastid-{number}-{seed}"
            if not (folder / "short_2.fq").exists():
                apart(write_plastid, options.data, name, seed, folder)
            measure(f"{SPANTIG} resolve -t 1 -o resolve --pairs {SHORT}", folder, 1)
            counts.append(json.loads((folder / "resolve/summary.json").read_text())["contigs"])
            isomers = folder / "resolve/isomers.fasta"
            found = list(read_genome(isomers)) if isomers.stat().st_size else []
            spelt = [
                sum(is_rotation(text, truth) for text in found)
                for truth in read_genome(folder / "isomers.fasta")
            ]
            right += (counts[-1], len(found), spelt) == (3, 2, [1, 1])
        print(f"| {name} | {right} of {len(counts)} | {max(counts)} |", flush=True)


def is_rotation(text: bytes, circle: bytes) -> bool:
    return len(text) == len(circle) and (
        text in 2 * circle or reverse_complement(text) in 2 * circle
    )


def main() -> None:
    tables = {table.__name__: table for table in (regions, ambiguous, bacterium, whole, plastid)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("table", choices=tables)
    parser.add_argument("--folder", type=Path, default=Path("results/duplications"))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1, help="of `whole`; the first of `plastid`")
    parser.add_argument("--peer-seeds", type=int, default=10, help="the first so many")
    parser.add_argument("--simulator", choices=("spantig", "art"), default="spantig")
    parser.add_argument("--genome", type=Path, help="default: Methanococcus maripaludis")
    options = parser.parse_args()
    if not os.environ.get("SPANTIG_DATA"):
        parser.error("set SPANTIG_DATA to the folder of real genomes")
    options.data = Path(os.environ["SPANTIG_DATA"])
    options.genome = options.genome or options.data / "genomes/methanococcus_maripaludis.fa.gz"
    tables[options.table](options)


if __name__ == "__main__":
    main()
