"""Repair of a draft of yeast by simulated crosses, from their counts of alleles.

Targets:
- No scaffold joins two chromosomes.
- PDR reaches the lowest of its row in docs/performance.md as often as it did there.
- With 30 spores at 5x, misjoins are cut, and joins are in order, as often as they were there.

SPANTIG_DATA must name the folder of real genomes.
"""

import argparse
import logging
import os
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from spantig import measure_pdr

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from crosses import judge
from targets import Targets
from yeast import GENOME, yeast_cross


class Case(NamedTuple):
    progeny: int
    coverage: int
    design: str
    # From docs/performance.md.
    min_pdr: float
    trials: int
    misjoins_cut: tuple[int, int] | None = None
    joins_in_order: tuple[int, int] | None = None


CASES = {
    "30 spores, 5x": Case(30, 5, "haploid", 0.9869, 10, (100, 100), (1560, 1562)),
    "60 spores, 1x": Case(60, 1, "haploid", 0.9993, 10),
    "8 tetrads, 5x": Case(32, 5, "tetrads", 0.9654, 3),
    "30 inbred, 5x": Case(30, 5, "inbred", 0.9838, 3),
    "30 F2, 5x": Case(30, 5, "f2", 0.9948, 3),
}
MISJOINS = 10  # in each draft


def trial(data, case, seed):
    """PDR, and the counts of cuts, joins and faults."""
    cross = yeast_cross(data, case.progeny, seed, case.design, misjoins=MISJOINS)
    with TemporaryDirectory() as scratch:
        result = cross.refine(Path(scratch), cross.reads(case.coverage))
        faults = judge(Path(scratch, "assembly.agp"), cross.named, cross.positions)
        pdr = measure_pdr(data / GENOME, Path(scratch, "assembly.fasta"), topology="linear").pdr
    return pdr, faults | {"cuts": result.breaks, "joins": result.joins}


def main(seeds, first_seed, cases):
    if not (data := os.environ.get("SPANTIG_DATA")):
        sys.exit("SPANTIG_DATA must name the folder of real genomes.")
    logging.disable()
    targets = Targets()
    for name in cases:
        case, total, scores, joined = CASES[name], Counter(), [], []
        for seed in range(first_seed, first_seed + seeds):
            pdr, counts = trial(Path(data), case, seed)
            scores.append(round(pdr, 4))
            total.update(counts)
            joined += [seed] * (counts["false_joins"] > 0)
        print(f"{name}: PDR", *(f"{own:.4f}" for own in sorted(scores)), dict(total), flush=True)

        targets.never(f"{name}: two chromosomes joined", joined)
        reached = sum(pdr >= case.min_pdr for pdr in scores)
        targets.as_often_as(f"{name}: PDR of {case.min_pdr}", reached, seeds, (case.trials,) * 2)
        if case.misjoins_cut:
            planted, joins = MISJOINS * seeds, total["joins"]
            cut, ordered = planted - total["misjoins_left"], joins - total["misordered"]
            targets.as_often_as(f"{name}: misjoins cut", cut, planted, case.misjoins_cut)
            targets.as_often_as(f"{name}: joins in order", ordered, joins, case.joins_in_order)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--seeds", type=int, default=10, help="trials of each case")
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    sys.exit(main(**vars(parser.parse_args())))
