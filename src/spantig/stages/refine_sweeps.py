"""Refining with fewer reads or fewer progeny (Xie 2019, Figures 3.8 and 3.9)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from spantig.formats.results import read_summary, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import write_table
from spantig.formats.vcf import read_allele_depths
from spantig.options.refine import RefineOptions
from spantig.refine.counts import counts_of_variants
from spantig.refine.graph_links import locate_in_graph
from spantig.stages.comparison import measured_rows
from spantig.stages.progeny import Progeny, count_alleles, sorted_file
from spantig.stages.refine import refine_by

_OF_REFINING = ("progeny", "depth", "breaks", "joins")
_MEASURES = ("contigs", "n50", "pdr", "nga50", "misassemblies", "genome_fraction")


def refine_point(
    draft: str,
    cross: Mapping[str, str] | str,
    output: Path,
    thresholds: RefineOptions,
    *,
    depth_factor: float = 1.0,
    progeny_factor: float = 1.0,
    graph: str | None = None,
    seed: int,
    threads: int,
) -> None:
    """`cross` has each progeny's alignments, or is a VCF file. A smaller set is within a larger."""
    contigs, random = read_genome(draft), np.random.default_rng(seed)

    def chosen(count: int) -> list[int]:
        return sorted(random.permutation(count)[: max(1, round(progeny_factor * count))].tolist())

    if isinstance(cross, str):
        whole = read_allele_depths(cross, contigs)
        numbers, paths = chosen(len(whole.samples)), [cross]
        reads = random.binomial(whole.reads[:, numbers], depth_factor).astype(np.uint8)
        thinned = replace(whole, samples=[whole.samples[own] for own in numbers], reads=reads)
        progeny = Progeny(counts_of_variants(thinned), [])
    else:
        names = [list(cross)[number] for number in chosen(len(cross))]
        paths = [str(sorted_file(cross[name])) for name in names]
        progeny = count_alleles(names, paths, contigs, thresholds, threads, depth_factor)
    located = locate_in_graph(graph, contigs) if graph else None
    refine_by(contigs, progeny, paths, output, thresholds, threads, located)


def collect_sweeps(
    points: Sequence[Mapping[str, float]],
    refined: Sequence[Path],
    measured: Mapping[str, Sequence[str]],
    output: Path,
) -> None:
    """`refined` starts with the whole cross, and `measured` with the draft and then that."""
    from spantig.report.sweeps import draw_sweep

    results: list[dict[str, Any]] = [dict.fromkeys(_OF_REFINING, 0), *map(read_summary, refined)]
    measures = measured_rows([""] * len(results), measured)
    draft, whole, *rest = (
        {key: result[key] for key in _OF_REFINING} | {key: own.get(key) for key in _MEASURES}
        for result, own in zip(results, measures, strict=True)
    )
    rows = []
    with staged(output) as folder:
        for swept in ("depth", "progeny"):
            factors = [point.get(f"{swept}_factor") for point in points]
            found = {at: row for at, row in zip(factors, rest, strict=True) if at}
            found |= {0: draft, 1: whole}
            own = [{"swept": swept, "factor": at} | found[at] for at in sorted(found)]
            (folder / f"{swept}.svg").write_bytes(draw_sweep(own, swept))
            rows += own
        write_table(folder / "sweeps.tsv", list(rows[0]), (row.values() for row in rows))
        write_summary(folder, {}, {}, {"points": rows})
