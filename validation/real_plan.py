"""The depth that `plan` gives for reads with errors, against realistic runs.

Target: at the depth planned for 90%, 85 to 97 of 100 runs finish on each genome. None is wrong.
"""

import argparse
import random
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from spantig import run_trials
from spantig.formats.sequences import read_genome
from spantig.repeats.exact import repeat_statistics

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from genomes import plant, random_dna
from targets import Targets

SUCCESS, LOWEST, HIGHEST = 0.9, 0.85, 0.97


def triple(rng):
    text = plant(rng, "a R b R c R", a=150_000, b=130_000, c=93_000, R=9000)
    return f">chromosome circular=true\n{text}\n"


def operons(_):
    """E. coli 536 around its longest repeats, such as the rRNA operons, whose copies differ."""
    genome = read_genome(Path(__file__).parents[1] / "resources/ecoli_536.fasta.gz")
    pairs = repeat_statistics(genome, both_strands=True, threads=1).pairs
    is_kept = np.zeros(len(genome.bases), bool)
    for start in pairs[pairs.length >= 2500].start.ravel():
        is_kept[max(0, start - 15_000) : start + 20_000] = True
    return f">chromosome circular=true\n{genome.bases[is_kept].tobytes().decode()}\n"


def with_plasmid(rng):
    parts = dict.fromkeys("abcde", 28_000) | {"f": 25_000, "R": 6000}
    chromosome, plasmid = plant(rng, "a R b R' c d R' e | f R", **parts)
    records = {"chromosome": chromosome, "plasmid copy_number=3": plasmid}
    return "".join(f">{name} circular=true\n{text}\n" for name, text in records.items())


def linear(rng):
    return "".join(f">chromosome_{n}\n{random_dna(rng, 60_000)}\n" for n in range(3))


# The genome, and its reads' mean length, N50 and error rate, and the gradient of depth.
CASES = {
    "triple": (triple, 3000, 6000, 0.015, 1.5),
    "operons": (operons, 1500, 3000, 0.015, 2),
    "plasmid": (with_plasmid, 6000, 6300, 0.002, 1.2),
    "linear": (linear, 2500, 5000, 0.03, 3),
}


def main(count, first, cases, threads):
    print("| Genome | Reads | Errors | Gradient | Planned depth | Finished | Wrong `unique` |")
    print("|---|---|--:|--:|--:|--:|--:|")
    targets = Targets()
    for name in cases or CASES:
        draw, length, n50, error_rate, gradient = CASES[name]
        with TemporaryDirectory() as scratch:
            (genome := Path(scratch, "genome.fasta")).write_text(draw(random.Random(first)))
            (point,) = run_trials(
                genome,
                Path(scratch, "trials"),
                read_length=length,
                n50=n50,
                error_rate=error_rate,
                gradient=gradient,
                success=SUCCESS,
                replicates=count,
                seed=first,
                threads=threads,
            ).points
        print(
            f"| {name} | mean {length:,}, N50 {n50:,} | {error_rate:.1%} | {gradient} |",
            f"{point.coverage:.1f}x | {point.successes} of {count} | {point.wrong} |",
            flush=True,
        )
        targets.between(f"{name}: finished", point.successes, count, LOWEST, HIGHEST)
        targets.at_least(f"{name}: not wrong", count - point.wrong, count, 1)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=100, help="runs of each genome")
    parser.add_argument("first", type=int, nargs="?", default=10_000, help="the first seed")
    parser.add_argument("--case", dest="cases", action="append", choices=CASES, help="one genome")
    parser.add_argument("--threads", type=int, help="by default, every CPU")
    sys.exit(main(**vars(parser.parse_args())))
