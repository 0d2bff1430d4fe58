"""`audit` on faults that are planted at random in real genomes, and on those genomes themselves.

Each genome is a FASTA file of circles. It gains three tandem arrays, and plasmids of the others.

Targets:
- 98% of the faults that any read contradicts are found in place, and every lost replicon.
- No fault is found in a true genome, nor away from what was planted.
- `--fix` never lowers PDR.
"""

import argparse
import random
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import spantig
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from planting import KINDS, Planter, judge, log_uniform, small_genome, with_units

from targets import Targets

MIN_FOUND, MAX_PLASMID, FLANK = 0.98, 120_000, 100
FAULTS_IN_RUN = 14


def draw_genome(rng, own, plasmids):
    chromosome = max(own, key=len)
    for _ in range(3):
        at = rng.randrange(len(chromosome))
        chromosome = chromosome[:at] + with_units(rng, 10_000) + chromosome[at:]
    return [chromosome, *rng.sample(plasmids, min(3, len(plasmids)))]


def simulate(rng, replicons, folder, read_length):
    preset, depth = rng.choice(["r10", "r10", "hifi"]), log_uniform(rng, 20, 100)
    copies = [
        1,
        *(
            log_uniform(rng, 5, depth * (20 if len(p) < 10_000 else 3)) / depth
            for p in replicons[1:]
        ),
    ]
    with (folder / "true.fa").open("w") as file:
        for number, text in enumerate(replicons):
            file.write(f">r{number} circular=true copy_number={copies[number]:.3f}\n{text}\n")
    motifs = ["GATC:GGTC:0.4", "CCWGG:CTWGG:0.3"] if preset == "r10" else []
    spantig.simulate_reads(
        *(folder / "true.fa", folder / "reads"),
        **{"coverage": depth, "preset": preset, "read_length": read_length, "motif": motifs},
        **{
            "gradient": rng.uniform(1, 3),
            "gc_bias": 0.3,
            "seed": rng.randrange(1 << 30),
            "threads": 1,
        },
    )
    return f"{preset} at {depth}x"


def is_contradicted(fault, planter, truth):
    for start, end in fault.shown_by:
        record = np.searchsorted(planter.starts, start, side="right") - 1
        first, size = planter.starts[record], np.diff(planter.starts)[record]
        spans = np.array([row[1:] for row in truth if row[0] == f"r{record}"]).reshape(-1, 2)
        before = (start - first - FLANK - spans[:, 0]) % size
        if (spans[:, 0] + before + end - start + 2 * FLANK <= spans[:, 1]).any():
            return True
    return not fault.shown_by


def trial(genomes, keep, seed):
    rng, own = (
        random.Random(seed),
        [[t.decode().replace("N", "A") for t in read_genome(g)] for g in genomes],
    )
    plasmids = [text for genome in own for text in genome if len(text) <= MAX_PLASMID]
    length = None if own else rng.randint(2000, 5000)
    replicons = (
        draw_genome(rng, own[seed % len(own)], plasmids) if own else small_genome(rng, length)
    )
    planter = Planter(rng, replicons, *((length, length) if length else (10_000, 20_000)))
    for kind in rng.sample(KINDS, 3 if length else FAULTS_IN_RUN):
        planter.plant(kind)
    with TemporaryDirectory(prefix="spantig-validation-") as scratch:
        folder = keep or Path(scratch)
        run = simulate(rng, replicons, folder, length)
        audit = partial(spantig.audit_assembly, reads=folder / "reads/reads.fastq", threads=1)
        audit(folder / "true.fa", output=folder / "true")
        planter.write(folder / "planted.fa", plain=rng.random() < 0.3)
        audit(folder / "planted.fa", output=folder / "planted", fix=True)
        found, others = judge(planter, folder / "planted")
        rows = (row for row in read_table(folder / "reads/truth.tsv") if row["start"])
        truth = [(row["record"], int(row["start"]), int(row["end"])) for row in rows]
        pdr = [
            spantig.measure_pdr(folder / "true.fa", folder / name, threads=1).pdr
            for name in ("planted.fa", "planted/assembly.fasta")
        ]
        faults = [
            (f, is_contradicted(f, planter, truth), s)
            for f, s in zip(planter.faults, found, strict=True)
        ]
        return run, faults, read_table(folder / "true/findings.tsv"), others, pdr


def main(genomes, count, first, jobs, keep):
    tally, failures, pdrs = {kind: Counter() for kind in [*KINDS, "all"]}, defaultdict(list), []
    seeds = range(first, first + count)
    with ProcessPoolExecutor(jobs) as pool:
        results = pool.map(partial(trial, genomes, keep), seeds)
        for seed, (run, faults, in_truth, others, pdr) in zip(seeds, results, strict=True):
            for fault, is_shown, severity in faults:
                counts = {
                    "Planted": 1,
                    "Contradicted": is_shown,
                    "Of those, found": is_shown and bool(severity),
                }
                counts |= {
                    "As a `fault`": is_shown and severity == "fault",
                    "Others found": not is_shown and bool(severity),
                }
                for kind in (fault.kind, "all"):
                    tally[kind].update({name: int(n) for name, n in counts.items()})
                if is_shown and severity != "fault":
                    print(
                        f"Seed {seed}, {run}: {fault.kind} of {fault.size:,} is "
                        f"{severity or 'missed'}",
                        flush=True,
                    )
                    failures["lost replicon missed"] += [seed] * (
                        fault.kind == "lost" and not severity
                    )
            for where, rows in (
                ("in a true genome", in_truth),
                ("away from those planted", others),
            ):
                for row in rows:
                    print(f"Seed {seed}, {run}, {where}:", *row.values(), flush=True)
                    failures[f"{row['severity']} {where}"].append(seed)
            pdrs.append(pdr)
            if pdr[1] < pdr[0] - 1e-9:
                print(f"Seed {seed}, {run}: PDR falls from {pdr[0]} to {pdr[1]}", flush=True)
                failures["PDR lowered"].append(seed)
    total = tally["all"]
    print("| Kind |", *(f"{name} |" for name in total), "\n|---|" + "--:|" * len(total))
    for kind, own in tally.items():
        print(f"| {kind} |", *(f"{own[name]:,} |" for name in total))
    print("Mean PDR before and after --fix: {:.4f}, {:.4f}".format(*np.mean(pdrs, axis=0)))
    targets = Targets()
    targets.at_least("found in place", total["Of those, found"], total["Contradicted"], MIN_FOUND)
    for name, own in failures.items():
        print(f"{name}: {len(own)}")
        targets.never(name, [] if name.startswith("doubt") else own)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("genomes", nargs="*", type=Path, help="without any, small ones are drawn")
    parser.add_argument("--count", type=int, default=30, help="runs")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, help="runs at a time")
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave it")
    sys.exit(main(**vars(parser.parse_args())))
