"""The ceiling of PDR, against what MultiBridging makes of exact reads.

Targets:
- MultiBridging is never above the ceiling.
- On real genomes, it comes within 0.01 of it. In small ones a repeat is a large share of a contig.
"""

import argparse
import random
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import spantig
from spantig.formats.sequences import read_genome

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from genomes import plant, shotgun, write_fasta
from targets import Targets

MAX_SHORTFALL, ROUNDING = 0.01, 1e-6
PLANS = {
    "lone": "a R b R",
    "interleaved": "a R b S c R d S",
    "triple": "a R b R c R",
    "inverted": "a R b R'",
    "nested": "a R b S c S' d R",
    "tandem": "a R R R b",
}


def drawn(seed):
    """Each repeat is about as long as the reads, so that some are bridged."""
    rng, kind = random.Random(seed), list(PLANS)[seed % len(PLANS)]
    length, circular, depth = (
        rng.choice([150, 1000, 4000]),
        rng.random() < 0.6,
        rng.choice([8, 15, 30]),
    )
    sizes = {name: rng.randint(20_000, 120_000) for name in "abcde"}
    sizes |= {name: round(length * rng.uniform(0.5, 1.5)) for name in "RS"}
    genome = plant(rng, f"{PLANS[kind]} e", **sizes)
    return kind, genome, length, circular, depth


def real(path, seed):
    """The longest record, as a circle, with reads of about the length of bacteria's repeats."""
    rng, genome = random.Random(seed), max(read_genome(path), key=len).decode().replace("N", "A")
    return path.name, genome, rng.choice([1000, 2000, 3000, 5000]), True, rng.choice([12, 20])


def trial(seed, folder, kind, genome, length, circular, depth):
    reads = write_fasta(
        folder / "reads.fa", shotgun(random.Random(seed), genome, length, depth, circular)
    )
    topology = "circular" if circular else "linear"
    spantig.assemble_reads(
        reads, folder, algorithm="multibridging", topology=topology, molecules=1, threads=1
    )
    (row,) = spantig.evaluate_assemblies(
        *(folder / "assembly.fasta", folder / "evaluated"),
        **{"reference": write_fasta(folder / "true.fa", [genome]), "reads": reads},
        **{"topology": topology, "quast": False, "nucmer": False, "threads": 1},
    ).assemblies
    return f"{kind}, {topology}, reads of {length:,} at {depth}x", row["pdr"], row["pdr_ceiling"]


def main(genomes, count, first):
    above, short, below_one = [], [], 0
    for seed in range(first, first + count):
        with TemporaryDirectory(prefix="spantig-validation-") as scratch:
            case = real(genomes[seed % len(genomes)], seed) if genomes else drawn(seed)
            about, pdr, ceiling = trial(seed, Path(scratch), *case)
        below_one += ceiling < 1 - MAX_SHORTFALL
        above += [seed] * (pdr > ceiling + ROUNDING)
        short += [seed] * (pdr < ceiling - MAX_SHORTFALL)
        if genomes or seed in above + short:
            print(f"Seed {seed}, {about}: PDR {pdr:.6f}, ceiling {ceiling:.6f}", flush=True)
    print(f"{count} trials, {below_one} with a ceiling under {1 - MAX_SHORTFALL}")
    print(f"MultiBridging is over {MAX_SHORTFALL} below it in {len(short)}")
    targets = Targets()
    targets.never("above the ceiling", above)
    targets.never(f"over {MAX_SHORTFALL} below the ceiling", short * bool(genomes))
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("genomes", nargs="*", type=Path, help="without any, small ones are drawn")
    parser.add_argument("--count", type=int, default=60, help="runs")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    sys.exit(main(**vars(parser.parse_args())))
