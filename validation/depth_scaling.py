"""Each kind of sample from 20x to 5,000x, with long reads and with reads of under 1 kb.

It fails if more reads make a result worse, or if a sample takes over three times the CPU time of as
many bases from a plain circle of its size. `make trials` runs it.
"""

import random
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache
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

DEPTHS = 20, 100, 600, 5000
LENGTHS = 2500, 600
_MAX_BASES = 120e6  # a deep plasmid is taken to 5,000x and beyond, and its chromosome is not
_MAX_RATIO = 3


def timed(reads):
    began = time.process_time()
    outcome = assemble(Problem(reads, Molecules(), True, 1), "auto")
    return outcome, time.process_time() - began


@cache
def plain_cost(size, depth, length):
    """The CPU time for each base."""
    genome = as_genome([random_dna(random.Random(0), size)], circular=True)
    reads = draw_run(genome, RunModel.of("r10", coverage=depth, read_length=length), 0).reads
    return timed(reads)[1] / len(reads.bases)


def rounded(number):
    """To a power of two, so that samples share their plain circles."""
    return 1 << round(number * 2**0.5).bit_length() - 1


def ladder(seed, kind, length):
    """A letter and a ratio for each depth: Finished, Open or Wrong."""
    steps, bases = [], 0
    for number, depth in enumerate(DEPTHS):
        depth = min(depth, round(_MAX_BASES / bases * DEPTHS[0])) if number else depth
        sample = draw_sample(seed, [kind], preset="r10", coverage=depth, read_length=length)
        total, size = len(sample.run.reads.bases), sum(map(len, sample.replicons))
        bases = bases or total
        outcome, cost = timed(sample.run.reads)
        one = judge_outcome(sample, outcome)
        letter = "W" if one.wrong_unique or one.false_join else "F" if one.finished else "O"
        plain = plain_cost(rounded(size), rounded(total / size), length)
        steps.append((depth, letter, cost / total / plain))
    return steps


def main(first=0, *only):
    jobs = [(kind, length) for kind in KINDS for length in LENGTHS]
    jobs = [(int(first) + n, *job) for n, job in enumerate(jobs) if not only or job[0] in only]
    failures, highest = 0, 0
    print(
        "| Seed | Kind | Mean read | Depth: result, time over a plain circle's |\n|--:|---|--:|---|"
    )
    with ProcessPoolExecutor() as pool:
        for job, steps in zip(jobs, pool.map(ladder, *zip(*jobs, strict=True)), strict=True):
            letters, slowest = "".join(step[1] for step in steps), max(step[2] for step in steps)
            fails = "W" in letters or "FO" in letters or slowest > _MAX_RATIO
            failures, highest = failures + fails, max(highest, slowest)
            cells = (f"{depth:,}x: {letter}, {ratio:.1f}" for depth, letter, ratio in steps)
            print(
                "| {} | {} | {} |".format(*job),
                "; ".join(cells),
                "(fails) |" if fails else "|",
                flush=True,
            )
    print(f"{failures} of {len(jobs)} fail. The highest ratio is {highest:.1f}.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
