"""Refine yeast by many simulated crosses, from their counts of alleles, and print what goes wrong.

SPANTIG_DATA must name the folder of real genomes.
"""

import argparse
import logging
import os
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig import measure_pdr

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from crosses import judge
from yeast import GENOME, yeast_cross

CASES = {
    "30 spores, 5x": (30, 5, "haploid"),
    "60 spores, 1x": (60, 1, "haploid"),
    "8 tetrads, 5x": (32, 5, "tetrads"),
    "30 inbred, 5x": (30, 5, "inbred"),
    "30 F2, 5x": (30, 5, "f2"),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    options, data = parser.parse_args(), Path(os.environ["SPANTIG_DATA"])
    logging.disable()
    for name in options.cases:
        (progeny, coverage, design), faults, scores = CASES[name], Counter(), []
        for seed in range(options.first_seed, options.first_seed + options.seeds):
            cross = yeast_cross(data, progeny, seed, design, misjoins=10)
            with TemporaryDirectory() as scratch:
                result = cross.refine(Path(scratch), cross.reads(coverage))
                faults.update(judge(Path(scratch, "assembly.agp"), cross.named, cross.positions))
                faults.update(cuts=result.breaks, joins=result.joins)
                scores.append(measure_pdr(data / GENOME, Path(scratch, "assembly.fasta")).pdr)
        print(f"{name}: PDR", *(f"{own:.4f}" for own in sorted(scores)), dict(faults), flush=True)


if __name__ == "__main__":
    main()
