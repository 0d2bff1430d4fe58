"""The verdict on exact reads of random repeat-rich genomes.

Targets:
- No wrong `unique`, and no false join at 8x or more.
- Where repeats stand apart and the MultiBridging theorem holds, 99.9% are `unique`. The rest is
  the one false alarm in a thousand that the test of depth allows itself.
- In the other rows, `unique` is as common as in docs/performance.md, and at 3x, where gaps hide
  the exits of repeats, false joins are as rare.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from exact_cases import READ_LENGTH, trial
from targets import Targets

# A name, and the depth, whether circular, and the fewest bases between repeats.
APART = "circular, repeats apart", 25, True, 4 * READ_LENGTH
SHALLOW = "circular", 3, True, 0
# From docs/performance.md: `unique`, of the trials that meet the theorem, or of all if linear.
UNIQUE = {
    ("circular", 25, True, 0): (515, 548),
    ("linear", 25, False, 0): (538, 1000),
    ("circular", 8, True, 0): (209, 400),
}
SHALLOW_WITHOUT_FALSE_JOIN = 992, 1000


def check(targets, row, outcomes):
    name, depth, circular, _ = row
    label, count = f"{name}, {depth}x", len(outcomes)
    wrong = [seed for seed, one in enumerate(outcomes) if one.wrong_unique]
    joined = [seed for seed, one in enumerate(outcomes) if one.false_join]
    targets.never(f"{label}: wrong `unique`", wrong)
    if row == SHALLOW:
        sound = count - len(joined)
        targets.as_often_as(f"{label}: no false join", sound, count, SHALLOW_WITHOUT_FALSE_JOIN)
        return
    targets.never(f"{label}: false join", joined)
    unique = [one.verdict == "unique" for one in outcomes if one.theorem_holds or not circular]
    if row == APART:
        targets.at_rate(f"{label}: `unique`", sum(unique), len(unique), 0.999)
    else:
        targets.as_often_as(f"{label}: `unique`", sum(unique), len(unique), UNIQUE[row])


def print_row(row, outcomes):
    name, depth, circular, _ = row
    bridged = [one.verdict for one in outcomes if one.theorem_holds]
    counts = [
        sum(one.verdict == "unique" for one in outcomes),
        sum(one.wrong_unique for one in outcomes),
        sum(one.false_join for one in outcomes),
    ]
    theorem = f"{len(bridged):,} | {bridged.count('unique'):,} |" if circular else "not checked | |"
    print(f"| {name} | {depth}x |", *(f"{count:,} |" for count in counts), theorem, flush=True)


def main(count):
    print("| Genome | Depth | `unique` | Wrong `unique` | With a false join |", end=" ")
    print("Theorem holds | Of those, `unique` |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    targets = Targets()
    with ProcessPoolExecutor() as pool:
        for row in (APART, *UNIQUE, SHALLOW):
            outcomes = list(pool.map(trial, range(count), *map(repeat, row[1:]), chunksize=20))
            print_row(row, outcomes)
            check(targets, row, outcomes)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=1000, help="trials for each row")
    sys.exit(main(**vars(parser.parse_args())))
