"""The experiments of Lam, Khalak and Tse (2014), Tables 2 to 4. `make trials` runs them in full."""

import os
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import edlib
import numpy as np

from spantig import assemble_reads, find_repeats, simulate_reads
from spantig.assemble.engine import Problem
from spantig.assemble.noisy import solve_corrected
from spantig.assemble.survey import Molecules
from spantig.correct.drafting import draft_from
from spantig.correct.settings import Settings
from spantig.formats.sequences import read_genome
from spantig.simulate.genome import Planted, draw_genome

from genomes import as_reads, random_dna, read_fasta, revcomp, write_fasta
from noisy_trials import edits_from, judge, noisy_reads


def whole_genome(path, length, depth, strands, seed):
    """Table 2: 1.5% substitutions. A success is one contig, at least 99.99% identical."""
    genome = read_genome(path)[0].decode()
    with TemporaryDirectory() as scratch:
        folder, shared = Path(scratch), {"strands": strands, "topology": "circular", "threads": 1}
        write_fasta(folder / "genome.fa", [genome])
        model = {"read_length": length, "coverage": depth, "substitution_rate": 0.015, "seed": seed}
        simulate_reads(folder / "genome.fa", folder, **model, **shared)
        result = assemble_reads(folder / "reads.fasta", folder / "out", **shared)
        contig = next(iter(read_fasta(folder / "out/assembly.fasta").values()))
    if result.contigs > 1 or abs(len(contig) - len(genome)) > 1e-4 * len(genome):
        return "wrong" if result.verdict == "unique" else "undecided"
    return "success" if is_nearly(contig, genome, len(genome) // 10_000) else "wrong"


def is_nearly(contig, circle, most):
    for text in (contig, revcomp(contig)):
        for probe in range(0, len(circle), len(circle) // 7):
            if (start := text.find(circle[probe : probe + 500])) >= 0:
                turned = text[start:] + text[:start], circle[probe:] + circle[:probe]
                if edlib.align(*turned, k=most)["editDistance"] >= 0:
                    return True
    return False


def with_indels(length, depth, seed):
    """Table 3: a success is one contig with under 5% errors."""
    repeats = [Planted.parse("repeat", 500), Planted.parse("interleaved", "200:100")]
    genome = draw_genome(50_000, repeats, seed)[0].tobytes().decode()
    reads = noisy_reads(
        random.Random(seed), genome, length, depth, (0, 0.015, 0.015), both_strands=False
    )
    judged = judge(reads, [genome], both_strands=False)
    if judged.contigs > 1 or not judged.is_whole:
        return "wrong" if judged.verdict == "unique" else "undecided"
    return "success" if judged.edits < 50 else "wrong"


def phasing(copies, flank, libraries, rng):
    """Table 4: at 10% insertions and 10% deletions, which way in leads to which way out.

    As in the paper, the repeat and its flanks are given, but not the sites at which copies differ.
    """
    repeat = copies[0][flank:-flank]
    reads = as_reads(
        [
            read
            for copy in copies
            for length, depth in libraries
            for read in noisy_reads(rng, copy, length, depth, (0, 0.1, 0.1), circular=False)
        ]
    )
    settings = Settings.for_reads(reads, 0.2)
    tiling, given = (
        settings.new_tiling(),
        as_reads([c[:flank] + repeat + c[-flank:] for c in copies]),
    )
    tiling.grow(given.bases, given.offsets, np.arange(2), settings.for_corrected, 1)
    problem = Problem(reads, Molecules(linear=True, count=2), both_strands=True, threads=1)
    assembly, _ = solve_corrected(
        problem, draft_from(tiling, reads, settings, 1), "multibridging", phased=True
    )

    def holds(contig, piece):
        return edits_from(piece, contig.sequence.decode(), circular=False, within=0.1) < len(piece)

    joins = {
        (a, b)
        for contig in assembly.contigs
        for a in range(2)
        for b in range(2)
        if holds(contig, copies[a][flank - 200 : flank]) and holds(contig, copies[b][-flank:][:200])
    }
    return (
        "success"
        if joins == {(0, 0), (1, 1)}
        else "wrong"
        if joins - {(0, 0), (1, 1)}
        else "undecided"
    )


def phasing_synthetic(seed):
    rng = random.Random(seed)
    repeat = draw_genome(2000, [Planted.parse("repeat", "300:150:2")], seed)
    copies = [repeat[0][copy.start : copy.start + 300].tobytes().decode() for copy in repeat[1]]
    flanked = [random_dna(rng, 2350) + copy + random_dna(rng, 2350) for copy in copies]
    return phasing(flanked, 2350, [(100, 50), (240, 50)], rng)


def phasing_m_ruber(data, seed):
    genome, flank = read_genome(data / "genomes/meiothermus_ruber.fa.gz")[0].decode(), 2500
    copies = [genome[start - flank : start + 1217 + flank] for start in (1_193_348, 2_656_550)]
    return phasing(copies, flank, [(750, 80)], random.Random(seed))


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
