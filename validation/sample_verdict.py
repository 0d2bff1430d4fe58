"""The verdict on small real-like samples, against their truth.

Targets:
- No wrong `unique` and no false join, unless `conditional_joins` warns of it.
- Of the samples that their reads determine, 98% are finished.
"""

import argparse
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from sample_judge import is_determined, judge
from samples import KINDS, draw_sample
from targets import Targets

MIN_FINISHED = 0.98


def trial(seed):
    sample = draw_sample(seed)
    return sample.kinds, is_determined(sample), judge(sample)


def main(count, first):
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
    print("Unfinished, by seed:", *failures["Unfinished"] or ["none"])
    targets = Targets()
    targets.never("wrong `unique`", failures["Wrong `unique`"])
    targets.never("false join", failures["False join"])
    targets.at_least("finished", total["Of those, finished"], total["Determined"], MIN_FINISHED)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=2000, help="samples")
    parser.add_argument("first", type=int, nargs="?", default=0, help="the first seed")
    sys.exit(main(**vars(parser.parse_args())))
