"""The verdict on reads with errors, from genomes with each of the traps."""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from noisy_cases import PLANS, trial
from noisy_judge import is_wrong


def main(count):
    tally = {kind: Counter() for kind in PLANS}
    with ProcessPoolExecutor() as pool:
        for kind, judged in pool.map(trial, range(count), chunksize=5):
            tally[kind].update([judged.verdict, *["wrong"] * is_wrong(judged)])
    print(
        "| Trap | `unique` | `ambiguous` | `incomplete` | Wrong `unique` |\n|---|--:|--:|--:|--:|"
    )
    for kind, own in tally.items():
        print(
            f"| {kind} |",
            *(f"{own[key]} |" for key in ("unique", "ambiguous", "incomplete", "wrong")),
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 900)
