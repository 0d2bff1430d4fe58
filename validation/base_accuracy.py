"""Whether polishing is honest, on pieces of a real genome with motifs that no code has seen.

Targets:
- In all, `expected_errors` is within a factor of two of the errors that `assemble` makes.
- doubtful.bed holds 80% of them.
- Polishing the true genome changes nothing, with long reads, pairs or both, at any depth from 5x.
"""

import argparse
import random
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import spantig
from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from base_errors import count, draw_motifs, in_doubt, wrong_bases

from targets import Targets

GENOME = Path(__file__).parents[1] / "resources/ecoli_536.fasta.gz"
LENGTH, MAX_FACTOR, MIN_HELD = 150_000, 2, 0.8
RUNS = {
    "R10, 10x": {"preset": "r10", "coverage": 10},
    "R10, 15x": {"preset": "r10", "coverage": 15},
    "R10, 30x": {"preset": "r10", "coverage": 30},
    "R10 at Q12, 20x": {"preset": "r10", "coverage": 20, "error_factor": 4},
    "R9, 25x": {"preset": "r9", "coverage": 25},
    "HiFi, 10x": {"preset": "hifi", "coverage": 10},
}
TRUE_DEPTHS = 5, 5, 6, 8, 12, 20, 40


def trial(genomes, seed):
    rng, kind = random.Random(seed), list(RUNS)[seed % len(RUNS)]
    whole = max(read_genome(rng.choice(genomes)), key=len).replace(b"N", b"A")
    piece = whole[rng.randrange(len(whole) - LENGTH) :][:LENGTH]
    run = RUNS[kind] | {"motif": draw_motifs(rng) * ("R10" in kind), "seed": seed, "threads": 1}
    with TemporaryDirectory() as scratch:
        at = Path(scratch)
        write_fasta(truth := at / "truth.fa", [("piece circular=true", piece)])
        spantig.simulate_reads(truth, at, **run)
        result = spantig.assemble_reads(at / "reads.fastq", at / "out", threads=1)
        errors = wrong_bases(at / "out/assembly.fasta", truth)
        counts = {
            "Runs": 1,
            "Errors": count(errors),
            "Expected": result.expected_errors,
            "In a doubtful place": count(in_doubt(errors, at / "out")),
            "Doubtful places": result.doubtful_places,
        }
        return kind, counts, changes_to_truth(at, truth, run, seed)


def changes_to_truth(at, truth, run, seed):
    depth = TRUE_DEPTHS[seed % len(TRUE_DEPTHS)]
    spantig.simulate_reads(truth, at, **run | {"coverage": depth})
    spantig.simulate_pairs(
        truth, at, read_length=150, insert_size=400, coverage=depth, seed=seed, threads=1
    )
    pairs = [spantig.PairLibrary(at / "reads_1.fastq.gz", at / "reads_2.fastq.gz")]
    return sum(
        spantig.polish_assembly(truth, reads, at / "out", libraries=own, threads=1).changes
        for reads, own in ((at / "reads.fastq", []), ([], pairs), (at / "reads.fastq", pairs))
    )


def main(runs, first, genomes, jobs):
    tally, harmed, seeds = defaultdict(Counter), [], range(first, first + runs)
    with ProcessPoolExecutor(jobs) as pool:
        outcomes = pool.map(partial(trial, genomes), seeds)
        for seed, (kind, counts, changes) in zip(seeds, outcomes, strict=True):
            tally[kind].update(counts)
            harmed += [seed] * bool(changes)
    total = tally["All"] = sum(tally.values(), Counter())
    print("| Reads |", *(f"{name} |" for name in counts), "\n|---|" + "--:|" * len(counts))
    for kind, own in tally.items():
        print(f"| {kind} |", *(f"{round(own[name], 1):,} |" for name in counts))
    print(f"The true genome was changed in {len(harmed)} of {runs} runs.")
    targets = Targets()
    targets.never("a change to a true genome", harmed)
    targets.at_least("errors in doubt", total["In a doubtful place"], total["Errors"], MIN_HELD)
    fewer, more = sorted([total["Errors"], round(total["Expected"])])
    targets.at_least("the lesser of errors and expected errors", fewer, more, 1 / MAX_FACTOR)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("runs", type=int, nargs="?", default=60, help="samples")
    parser.add_argument("first", type=int, nargs="?", default=0, help="the first seed")
    parser.add_argument("--genomes", type=Path, nargs="+", default=[GENOME], help="FASTA files")
    parser.add_argument("--jobs", type=int, help="processes (default: one for each core)")
    sys.exit(main(**vars(parser.parse_args())))
