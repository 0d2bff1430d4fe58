"""Each kind of sample from 20x to 5,000x, with long reads and with reads of under 1 kb.

Targets:
- No wrong `unique` and no false join, at any depth.
- A sample that is finished at one depth is finished at the next.
- No sample takes over three times the CPU time of as many bases from a plain circle of its size.
"""

import argparse
import logging
import random
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

from spantig.assemble.choice import assemble
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.simulate.run import draw_run
from spantig.simulate.run_model import RunModel

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from genomes import as_genome, random_dna
from sample_judge import judge_outcome
from samples import KINDS, draw_sample
from targets import Targets

DEPTHS = 20, 100, 600, 5000
LENGTHS = 2500, 600
_MAX_BASES = 120e6  # a deep plasmid is taken to 5,000x and beyond, and its chromosome is not
_MAX_RATIO = 3


def timed(reads):
    logging.disable(logging.WARNING)
    began = time.process_time()
    outcome = assemble(Problem(reads, Molecules(), True, 1), "auto")
    return outcome, time.process_time() - began


@cache
def plain_cost(size, depth, length):
    """The CPU time for each base."""
    genome = as_genome([random_dna(random.Random(0), size)], circular=True)
    reads = draw_run(genome, RunModel.of("r10", coverage=depth, read_length=length), 0).reads
    return timed(reads)[1] / reads.total_length


def rounded(number):
    """To a power of two, so that samples share their plain circles."""
    return 1 << round(number * 2**0.5).bit_length() - 1


def ladder(seed, kind, length, depths):
    """A letter and a ratio for each depth: Finished, Open or Wrong."""
    steps, bases = [], 0
    # No reads tell a genome shorter than its contaminant from a deep plasmid of that contaminant.
    more_bases = 40_000 * (kind == "contaminant")
    for number, depth in enumerate(depths):
        depth = min(depth, round(_MAX_BASES / bases * depths[0])) if number else depth
        sample = draw_sample(
            seed, [kind], more_bases, preset="r10", coverage=depth, read_length=length
        )
        total, size = sample.run.reads.total_length, sum(map(len, sample.replicons))
        bases = bases or total
        outcome, cost = timed(sample.run.reads)
        one = judge_outcome(sample, outcome)
        letter = "W" if one.wrong_unique or one.false_join else "F" if one.finished else "O"
        # Near the depth at which thinning sets in, rounding would change the cost.
        mean = total / size
        plain = plain_cost(rounded(size), round(mean) if mean < 200 else rounded(mean), length)
        steps.append((depth, letter, cost / total / plain))
    return steps


def main(first, kinds, depths):
    jobs = [(kind, length) for kind in KINDS for length in LENGTHS]
    jobs = [(first + n, *job) for n, job in enumerate(jobs) if job[0] in kinds]
    targets, highest = Targets(), 0
    print("| Seed | Kind | Mean read | Depth: result, time over a plain circle's |")
    print("|--:|---|--:|---|")
    with ProcessPoolExecutor() as pool:
        ladders = pool.map(partial(ladder, depths=sorted(depths)), *zip(*jobs, strict=True))
        for (seed, kind, length), steps in zip(jobs, ladders, strict=True):
            cells = (f"{depth:,}x: {letter}, {ratio:.1f}" for depth, letter, ratio in steps)
            print(f"| {seed} | {kind} | {length} |", "; ".join(cells), "|", flush=True)
            letters, slowest = "".join(step[1] for step in steps), max(step[2] for step in steps)
            targets.never(f"{kind}: a wrong result", [seed] * ("W" in letters))
            targets.never(f"{kind}: worse with more reads", [seed] * ("FO" in letters))
            targets.never(f"{kind}: {slowest:.1f} times the time", [seed] * (slowest > _MAX_RATIO))
            highest = max(highest, slowest)
    print(f"The highest ratio is {highest:.1f}.")
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("first", type=int, nargs="?", default=0, help="the first seed")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--depths", nargs="+", type=int, default=DEPTHS)
    sys.exit(main(**vars(parser.parse_args())))
