"""The verdict on exact reads of random repeat-rich genomes."""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from exact_cases import READ_LENGTH, trial


def main(count):
    print("| Genome | Depth | `unique` | Wrong `unique` | With a false join |", end=" ")
    print("Theorem holds | Of those, `unique` |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    settings = [
        ("circle, repeats apart", 25, True, 4 * READ_LENGTH),
        ("circle", 25, True, 0),
        ("line", 25, False, 0),
        ("circle", 8, True, 0),
        ("circle", 3, True, 0),
    ]
    with ProcessPoolExecutor() as pool:
        for name, *setting in settings:
            tally = Counter()
            for outcome in pool.map(trial, range(count), *map(repeat, setting), chunksize=20):
                unique = outcome.verdict == "unique"
                marks = unique, outcome.wrong_unique, outcome.false_join, outcome.theorem_holds
                tally.update(i for i, mark in enumerate([*marks, marks[-1] and unique]) if mark)
            cells = [f"{tally[i]:,} |" for i in range(5)]
            if not setting[1]:
                cells[3:] = "not checked |", "|"
            print(f"| {name} | {setting[0]}x |", *cells, flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
