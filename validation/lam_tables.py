"""The experiments of Lam, Khalak and Tse (2014), Tables 2 to 4."""

import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from spantig import find_repeats

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from lam_experiments import phasing_m_ruber, phasing_synthetic, whole_genome, with_indels


def experiments(data):
    """A name, a function of the seed, how many seeds, and the published result."""
    for length, depth, published in ((200, 23, "28 of 30"), (180, 24.1, "27 of 30")):
        yield (
            f"Table 3, {length} bases at {depth}x",
            partial(with_indels, length, depth),
            30,
            published,
        )
    yield "Table 4, synthetic", phasing_synthetic, 100, "99 of 100"
    if data is None:
        return
    yield "Table 4, M. ruber", partial(phasing_m_ruber, data), 100, "94 of 100"
    path = data / "genomes/methanococcus_maripaludis.fa.gz"
    for length, depth in ((3950, 30.03), (4279, 21.96), (4700, 17.03)):
        name = f"Table 2, M. maripaludis, {length:,} bases at {depth:.0f}x"
        yield name, partial(whole_genome, path, length, depth, "forward"), 10, "1 of 1"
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
            "",
        )


def main(wanted):
    data = os.environ.get("SPANTIG_DATA")
    print("| Experiment | Successes | Wrong | Published |\n|---|--:|--:|--:|")
    with ProcessPoolExecutor() as pool:
        for name, run, count, published in experiments(Path(data) if data else None):
            if wanted in name:
                seen = Counter(pool.map(run, range(1, count + 1)))
                print(
                    f"| {name} | {seen['success']} of {count} | {seen['wrong']} | {published} |",
                    flush=True,
                )


if __name__ == "__main__":
    main(" ".join(sys.argv[1:]))
