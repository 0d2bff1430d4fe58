"""The advice after an unfinished run: its reads are added, and the sample is assembled again.

Targets:
- 85 to 97 of 100 runs then finish, of the thin ones and of the deeper ones alike.
- No reads are advised for a hole in the library, or for a repeat that no read could span.
- Reads are advised for 95% of the unfinished runs that have neither.
"""

import argparse
import logging
import random
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from spantig.advice.advising import advise
from spantig.assemble.choice import assemble
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.base.errors import InputError
from spantig.simulate.run import draw_run
from spantig.simulate.run_model import RunModel
from spantig.tiles.settings import Settings
from spantig.trials.noisy_trial import are_the_molecules

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from genomes import as_genome, as_reads, plant
from targets import Targets

LOWEST, HIGHEST, MIN_ADVISED = 0.85, 0.97, 0.95
REPEATS = "a R b c R' d", "a R b R c d R", "a R b R' c R d R'", "a R b S c R d S"
# Each kind's depths, and its repeats' lengths over the reads' N50.
KINDS = {
    "2x to 4x": ((2, 4), (0.5, 1)),
    "4x to 10x": ((4, 10), (0.5, 1)),
    "long repeats": ((9, 16), (1.8, 2.4)),
    "hole": ((25, 40), (0.5, 1)),
    "no read spans": ((15, 30), (3, 4)),
}
TURNS = [*list(KINDS)[:3] * 3, "long repeats", "hole", "no read spans"]
HOPELESS = "hole", "no read spans"


def draw_sample(seed):
    rng, kind = random.Random(seed), TURNS[seed % len(TURNS)]
    depths, ratios = KINDS[kind]
    preset = "hifi" if kind == "no read spans" or rng.random() < 0.3 else "r10"
    n50 = rng.randint(2500, 6000)
    # HiFi reads are all of about one length, and span only what is shorter than that.
    is_halved = preset == "hifi" and kind not in HOPELESS
    repeat = round(n50 * rng.uniform(*ratios) / (1 + is_halved))
    plan = rng.choice(REPEATS) if ratios[0] > 1 or rng.random() < 0.5 else "a b c d"
    parts = {name: rng.randint(20_000, 50_000) for name in "abcd"}
    genome = as_genome([plant(rng, plan, **parts, R=repeat, S=repeat)], circular=True)
    gradient = rng.choice([1, 1.2, 1.5, 2, 3])
    model = RunModel.of(preset, n50=n50, coverage=rng.uniform(*depths), gradient=gradient)
    return kind, genome, model


def trial(seed):
    """The kind, and how far the sample got."""
    logging.disable(logging.WARNING)
    kind, genome, model = draw_sample(seed)
    run = draw_run(genome, model, seed)
    reads = [read.decode() for read in run.reads]
    if kind == "hole":
        holds = (run.truth["start"] <= 10_500) & (run.truth["end"] >= 10_000)
        holds |= run.truth["end"] - len(genome.bases) >= 10_000
        reads = [read for read, lost in zip(reads, holds, strict=True) if not lost]
    problem = Problem(as_reads(reads), Molecules(), True, 1)
    try:
        outcome = assemble(problem, "auto")
    except InputError:
        return kind, "refused"
    if outcome.assembly.verdict == "unique":
        return kind, "needless"
    more = advise(outcome, problem).more_reads
    if more is None or kind in HOPELESS:
        return kind, "advised" if more else "unadvised"

    depth = 1.1 * model.coverage * (more + 10) / len(reads)
    further = draw_run(genome, replace(model, coverage=depth), seed + 2**32).reads
    reads += [read.decode() for read in further.take(np.arange(more))]
    problem = replace(problem, reads=as_reads(reads))
    outcome = assemble(problem, "auto")
    if outcome.assembly.verdict != "unique":
        return kind, "unfinished"
    settings = Settings.for_reads(problem.reads, outcome.error_rate)
    is_right = are_the_molecules(outcome.assembly.contigs, genome, settings)
    return kind, "finished" if is_right else "wrong"


def main(count, first, processes):
    seeds, tally, of_result = range(first, first + count), defaultdict(Counter), defaultdict(list)
    with ProcessPoolExecutor(processes) as pool:
        for seed, (kind, result) in zip(seeds, pool.map(trial, seeds), strict=True):
            of_result[result].append(seed)
            for row in [kind] if kind in HOPELESS else [kind, "all three"]:
                tally[row][result] += 1

    print("| Sample | Unfinished runs | Reads advised | Then finished | Wrong `unique` |")
    print("|---|--:|--:|--:|--:|")
    targets = Targets()
    for kind in [*list(KINDS)[:3], "all three", *HOPELESS]:
        own = tally[kind]
        unfinished = own.total() - own["needless"] - own["refused"]
        advised = unfinished - own["unadvised"]
        print(f"| {kind} | {unfinished} | {advised} | {own['finished']} | {own['wrong']} |")
        if kind not in HOPELESS:
            targets.between(f"{kind}: finished", own["finished"], advised, LOWEST, HIGHEST)
            targets.at_rate(f"{kind}: advised", advised, unfinished, MIN_ADVISED)
    print("Still unfinished, by seed:", *of_result["unfinished"] or ["none"])
    hopeful = [seed for seed in of_result["unadvised"] if TURNS[seed % len(TURNS)] not in HOPELESS]
    print("No reads advised, by seed:", *hopeful or ["none"])
    targets.never("reads advised that cannot help", of_result["advised"])
    targets.never("wrong `unique`", of_result["wrong"])
    return targets.exit_status()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("count", type=int, nargs="?", default=360, help="samples")
    parser.add_argument("first", type=int, nargs="?", default=10_000, help="the first seed")
    parser.add_argument("--processes", type=int, help="by default, one for each CPU")
    sys.exit(main(**vars(parser.parse_args())))
