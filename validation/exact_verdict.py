"""The verdict on exact reads of random repeat-rich genomes.

Targets:
- No wrong `unique`, and no false join at 8x or more.
- Where repeats stand apart and the MultiBridging theorem holds, 99.9% are `unique`. The rest is
  the one false alarm in a thousand that the test of depth allows itself.
- Where copies may touch, at 25x, 93% of those trials are `unique`.
- In the other rows, `unique` is as common as in docs/performance.md, and at 3x, where gaps hide
  the exits of repeats, false joins are as rare.
- Gaps that hide both an entry to a repeat and an exit pass unseen as seldom as they do there.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from exact_cases import READ_LENGTH, hidden_copy_trial, trial
from targets import Targets

# A name, and the depth, whether circular, and the fewest bases between repeats.
APART = "circular, repeats apart", 25, True, 4 * READ_LENGTH
TOUCHING = "circular", 25, True, 0
SHALLOW = "circular", 3, True, 0
# From docs/performance.md: `unique`, of the trials that meet the theorem, or of all if linear.
UNIQUE = {
    ("linear", 25, False, 0): (572, 1000),
    ("circular", 8, True, 0): (227, 432),
}
SHALLOW_WITHOUT_FALSE_JOIN = 993, 1000
# For each depth, how many of 100 hidden copies are seen, with repeats of so many read lengths.
REPEAT_LENGTHS = (1, 2), (2, 3), (3, 4), (4, 6), (6, 10)
SEEN = {15: (4, 33, 77, 93, 99), 30: (16, 83, 98, 100, 100)}


def check(targets, row, seeds, outcomes):
    name, depth, circular, _ = row
    label, count = f"{name}, {depth}x", len(outcomes)
    wrong = [seed for seed, one in zip(seeds, outcomes, strict=True) if one.wrong_unique]
    joined = [seed for seed, one in zip(seeds, outcomes, strict=True) if one.false_join]
    targets.never(f"{label}: wrong `unique`", wrong)
    if row == SHALLOW:
        sound = count - len(joined)
        targets.as_often_as(f"{label}: no false join", sound, count, SHALLOW_WITHOUT_FALSE_JOIN)
        return
    targets.never(f"{label}: false join", joined)
    unique = [one.verdict == "unique" for one in outcomes if one.theorem_holds or not circular]
    if row == APART:
        targets.at_rate(f"{label}: `unique`", sum(unique), len(unique), 0.999)
    elif row == TOUCHING:
        targets.at_rate(f"{label}: `unique`", sum(unique), len(unique), 0.93)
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


def check_hidden_copies(targets, pool, seeds):
    print("\n| Depth |", *(f"{low} to {high} |" for low, high in REPEAT_LENGTHS))
    print("|--:|" + "--:|" * len(REPEAT_LENGTHS))
    for depth, recorded in SEEN.items():
        wrong = [
            sum(pool.map(hidden_copy_trial, seeds, *map(repeat, (depth, *lengths)), chunksize=20))
            for lengths in REPEAT_LENGTHS
        ]
        print(f"| {depth}x |", *(f"{count:,} |" for count in wrong), flush=True)
        for lengths, count, known in zip(REPEAT_LENGTHS, wrong, recorded, strict=True):
            label = "hidden copies of {} to {} read lengths, {}x: seen".format(*lengths, depth)
            targets.as_often_as(label, len(seeds) - count, len(seeds), (known, 100))


def main(count, first, only_touching):
    print("| Genome | Depth | `unique` | Wrong `unique` | With a false join |", end=" ")
    print("Theorem holds | Of those, `unique` |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    targets, seeds = Targets(), range(first, first + count)
    with ProcessPoolExecutor() as pool:
        for row in [TOUCHING] if only_touching else [APART, TOUCHING, *UNIQUE, SHALLOW]:
            outcomes = list(pool.map(trial, seeds, *map(repeat, row[1:]), chunksize=20))
            print_row(row, outcomes)
            check(targets, row, seeds, outcomes)
        if not only_touching:
            check_hidden_copies(targets, pool, seeds[: max(1, count // 10)])
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=1000, help="trials for each row")
    parser.add_argument("first", type=int, nargs="?", default=0, help="the first seed")
    parser.add_argument(
        "--only-touching", action="store_true", help="only circles at 25x whose copies may touch"
    )
    sys.exit(main(**vars(parser.parse_args())))
