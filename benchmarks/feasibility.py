"""Test the plan's curves on the chromosome of S. aureus TCH1516 (NC_010079), and print a table.

It takes about an hour of CPU time.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig import run_trials
from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome

ALL = ["greedy", "debruijn", "simplebridging", "multibridging"]
PLANNED = {"depth_factor": [1, 0.5]}
# Each algorithm is tried at a length where repeats set its depth. The last two lie below the bound.
POINTS = [
    ("forward", 3100, None, ["greedy"], PLANNED),
    ("forward", 4000, None, ["debruijn"], PLANNED),
    ("forward", 3500, None, ["simplebridging"], PLANNED),
    ("forward", 1950, None, ["multibridging"], PLANNED),
    ("both", 2400, 3100, ["greedy", "multibridging"], PLANNED),
    ("both", 5000, 6500, ["debruijn", "simplebridging"], PLANNED),
    ("forward", 2200, None, ALL, {"coverage": [16]}),
    ("forward", 1500, None, ALL, {"coverage": [14]}),
    ("both", 1200, 1500, ALL, {"coverage": [14]}),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genome", help="only its first record is used")
    parser.add_argument("--replicates", type=int, default=100)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    print("| Strands | Reads | Algorithm | Depth | Predicted | Successes | Wrong `unique` |")
    print("|---|---|---|--:|--:|--:|--:|")
    with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
        chromosome = Path(scratch, "chromosome.fasta")
        write_fasta(chromosome, [("chromosome circular=true", read_genome(options.genome)[0])])
        for strands, length, n50, algorithms, depths in POINTS:
            result = run_trials(
                chromosome,
                Path(scratch, "trials"),
                read_length=length,
                n50=n50,
                algorithms=algorithms,
                success=0.95,
                strands=strands,
                replicates=options.replicates,
                threads=options.threads,
                **depths,
            )
            reads = f"mean {length:,}, N50 {n50:,}" if n50 else f"{length:,}"
            for point in result.points:
                print(
                    f"| {strands} | {reads} | {point.algorithm} | {point.coverage:.1f}x | "
                    f"{point.predicted:.0%} | {point.successes} | {point.wrong} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
