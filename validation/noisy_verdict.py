"""The verdict on reads with errors, from genomes with each of the traps.

Targets:
- No wrong `unique`, and no false join under any verdict.
- For each trap, `unique` is as common as in docs/performance.md.
- Where the reads have no planted gap, `incomplete` is as rare as it is there.
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from noisy_cases import PLANS, trial
from targets import Targets

VERDICTS = "unique", "ambiguous", "incomplete"
# From docs/performance.md, where each trap has 50 trials.
UNIQUE = {
    "interleaved": 28,
    "inverted": 37,
    "triple": 31,
    "lone": 47,
    "tandem": 17,
    "short units": 4,
    "two lines": 30,
    "plasmid": 33,
    "gap": 0,
}
NOT_INCOMPLETE = 395, 400


def main(count, first):
    seeds, trials = range(first, first + count), {kind: {} for kind in PLANS}
    with ProcessPoolExecutor() as pool:
        for seed, (kind, judged) in zip(seeds, pool.map(trial, seeds, chunksize=5), strict=True):
            trials[kind][seed] = judged

    print("| Trap | `unique` | `ambiguous` | `incomplete` | Wrong `unique` | With a false join |")
    print("|---|--:|--:|--:|--:|--:|")
    targets, gapless = Targets(), Counter()
    for kind, own in trials.items():
        verdicts = Counter(judged.verdict for judged in own.values())
        wrong = [seed for seed, judged in own.items() if judged.wrong_unique]
        joined = [seed for seed, judged in own.items() if judged.false_join]
        counts = *(verdicts[verdict] for verdict in VERDICTS), len(wrong), len(joined)
        print(f"| {kind} |", *(f"{number} |" for number in counts))
        targets.never(f"{kind}: wrong `unique`", wrong)
        targets.never(f"{kind}: false join", joined)
        targets.as_often_as(f"{kind}: `unique`", verdicts["unique"], len(own), (UNIQUE[kind], 50))
        if kind != "gap":
            gapless += verdicts
    complete = gapless.total() - gapless["incomplete"]
    targets.as_often_as("not `incomplete`", complete, gapless.total(), NOT_INCOMPLETE)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=900, help="trials of all traps")
    parser.add_argument("first", type=int, nargs="?", default=0, help="the first seed")
    sys.exit(main(**vars(parser.parse_args())))
