"""The verdict on small real-like samples, against their truth. `make trials` runs 2,000.

It fails if a `unique` is wrong or a contig holds a false join, where `conditional_joins` does not
warn of it, or if under 98% of the samples that their reads determine are finished.
"""

import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from sample_judge import is_determined, judge
from samples import KINDS, draw_sample

_MIN_FINISHED = 0.98


def trial(seed):
    sample = draw_sample(seed)
    return sample.kinds, is_determined(sample), judge(sample)


def main(count=2000, first=0):
    tally, failures = {kind: Counter() for kind in [*KINDS, "all"]}, defaultdict(list)
    seeds = range(first, first + count)
    with ProcessPoolExecutor() as pool:
        for seed, (kinds, determined, one) in zip(
            seeds, pool.map(trial, seeds, chunksize=4), strict=True
        ):
            counts = {
                "Trials": True,
                "Determined": determined,
                "Of those, finished": determined and one.finished,
                "Others finished": not determined and one.finished,
                "Wrong `unique`": one.wrong_unique,
                "False join": one.false_join,
            }
            for kind in [*kinds, "all"]:
                tally[kind].update({name: int(value) for name, value in counts.items()})
            counts["Unfinished"] = determined and not one.finished
            for name in ("Wrong `unique`", "False join", "Unfinished"):
                failures[name] += [seed] * counts[name]
    total = tally["all"]
    print("| Kind |", *(f"{name} |" for name in total), "\n|---|" + "--:|" * len(total))
    for kind, own in tally.items():
        print(f"| {kind} |", *(f"{own[name]:,} |" for name in total))
    for name, own in failures.items():
        print(f"{name}, by seed:", *own or ["none"])
    is_short = total["Of those, finished"] < _MIN_FINISHED * total["Determined"]
    return int(is_short or total["Wrong `unique`"] + total["False join"] > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
