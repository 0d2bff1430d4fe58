"""The experiments of Lam, Khalak and Tse (2014), Tables 2 to 4.

Targets:
- No wrong result. A repeat may be left open, but never resolved wrongly.
- In Tables 3 and 4, success is as common as in the paper.
- Table 2 has one trial at each point, which bounds nothing. On whole genomes, success is as common
  as in those rows of docs/performance.md together: 49 of 50.

The rows on real genomes run only if SPANTIG_DATA names their folder.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from spantig import find_repeats

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from lam_experiments import (
    phasing_e_coli,
    phasing_m_ruber,
    phasing_synthetic,
    whole_genome,
    with_indels,
)
from targets import Targets

WHOLE_GENOMES = 49, 50


def experiments(data):
    """A name, a function of the seed, how many seeds, and the paper's successes and trials."""
    for length, depth, published in ((200, 23, (28, 30)), (180, 24.1, (27, 30))):
        yield (
            f"Table 3, {length} bases at {depth}x",
            partial(with_indels, length, depth),
            30,
            published,
        )
    yield "Table 4, synthetic", phasing_synthetic, 100, (99, 100)
    yield "Table 4, E. coli", phasing_e_coli, 100, (89, 100)
    for length, depth in ((930, 37.36), (970, 33.14), (1000, 29.6)):
        name = f"Table 2, like P. marinus, {length:,} bases at {depth:.0f}x"
        yield name, partial(whole_genome, None, length, depth, "forward"), 10, (1, 1)
    if data is None:
        return
    yield "Table 4, M. ruber", partial(phasing_m_ruber, data), 100, (94, 100)
    path = data / "genomes/methanococcus_maripaludis.fa.gz"
    for length, depth in ((3950, 30.03), (4279, 21.96), (4700, 17.03)):
        name = f"Table 2, M. maripaludis, {length:,} bases at {depth:.0f}x"
        yield name, partial(whole_genome, path, length, depth, "forward"), 10, (1, 1)
    for name, file in (
        ("S. aureus", "staphylococcus_aureus_tch1516"),
        ("M. ruber", "meiothermus_ruber"),
    ):
        path = data / f"genomes/{file}.fa.gz"
        length = round(1.35 * find_repeats(path, topology="circular").critical_length)
        yield (
            f"{name}, both strands, {length:,} bases at 30x",
            partial(whole_genome, path, length, 30, "both"),
            10,
            None,
        )


def main(words, max_trials):
    data = Path(folder) if (folder := os.environ.get("SPANTIG_DATA")) else None
    if data is None:
        print("SPANTIG_DATA is not set, so the rows on real genomes are left out.", file=sys.stderr)
    chosen = [own for own in experiments(data) if " ".join(words) in own[0]]
    if not chosen:
        sys.exit(f"No experiment has {' '.join(words)!r} in its name.")
    targets = Targets()
    print("| Experiment | Successes | Wrong | Published |\n|---|--:|--:|--:|")
    with ProcessPoolExecutor() as pool:
        for name, run, count, published in chosen:
            outcomes = list(pool.map(run, range(1, count + 1)[:max_trials]))
            successes, trials = outcomes.count("success"), len(outcomes)
            wrong = [seed for seed, outcome in enumerate(outcomes, 1) if outcome == "wrong"]
            theirs = "{} of {}".format(*published) if published else ""
            print(f"| {name} | {successes} of {trials} | {len(wrong)} | {theirs} |", flush=True)
            targets.never(f"{name}: wrong", wrong)
            reference = WHOLE_GENOMES if published in (None, (1, 1)) else published
            targets.as_often_as(f"{name}: successes", successes, trials, reference)
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("words", nargs="*", help="only the experiments with these in their name")
    parser.add_argument("--max-trials", type=int, help="of each experiment")
    sys.exit(main(**vars(parser.parse_args())))
