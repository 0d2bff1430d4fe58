"""Telling a contaminant from a thin replicon."""

import numpy as np

from spantig.assemble.contigs import Contig, connected_components
from spantig.assemble.engine import Assembly
from spantig.assemble.thresholds import (
    MAX_CLOSED_CONTAMINANT,
    MAX_OPEN_CONTAMINANT,
    MAX_PLASMID,
    MAX_SCATTERED_CONTAMINANT,
    MAX_SMALL_PLASMID,
    MIN_CHROMOSOME_DEPTH,
    MIN_DEPTH_OF_ENDS,
    MIN_GENOME_SHARE,
    MIN_SCATTERED_PIECES,
    MIN_UNASSEMBLED_SHARE,
)
from spantig.stats.likelihood import AMPLE_DEPTH
from spantig.stats.medians import weighted_median


def genome_depth(contigs: list[Contig]) -> float:
    """Neither a deep small plasmid nor a thin large contaminant sets it."""
    depths = np.array([contig.depth for contig in contigs])
    lengths = np.array([len(contig.sequence) for contig in contigs])
    usual = weighted_median(depths, lengths * np.minimum(depths, AMPLE_DEPTH))
    # In a deep run even a contaminant has ample depth. What is far deeper may then be the genome.
    deep = MAX_OPEN_CONTAMINANT * depths > usual
    if lengths[deep].sum() > max(MAX_PLASMID, MIN_GENOME_SHARE * lengths.sum()):
        return weighted_median(depths[deep], lengths[deep].astype(float))
    return usual


def find_contaminants(assembly: Assembly, unmapped: int) -> list[Contig]:
    """`unmapped` are the bases of the reads of which no part maps."""
    usual, total = genome_depth(assembly.contigs), _length(assembly.contigs)
    found, scattered = [], []
    for component in connected_components(assembly.contigs, assembly.links):
        share = _depth(component) / max(usual, 1e-9)
        # A few duplex reads can pass for the end of a molecule.
        is_open = any(
            "open" in c.ends or (not c.circular and c.depth < MIN_DEPTH_OF_ENDS) for c in component
        )
        if is_open:
            scattered += [component] * (share < MAX_SCATTERED_CONTAMINANT)
        elif _may_be_chromosome(component, total):
            continue
        elif _length(component) > total / 3:  # a genome of its own, by its size
            found += component * (share < MAX_OPEN_CONTAMINANT)
        elif _length(component) > min(MAX_SMALL_PLASMID, total / 5):
            found += component * (share < MAX_CLOSED_CONTAMINANT)
    if len(scattered) < MIN_SCATTERED_PIECES:
        scattered = [
            component for component in scattered if _depth(component) < MAX_OPEN_CONTAMINANT * usual
        ]
    # Another genome, too thin to close, would leave more pieces, or reads that assemble into none.
    if len(scattered) == 1 and (size := _length(scattered[0])) <= MAX_SMALL_PLASMID:
        scattered *= unmapped >= MIN_UNASSEMBLED_SHARE * size * _depth(scattered[0])
    return found + [contig for component in scattered for contig in component]


def _may_be_chromosome(component: list[Contig], total: int) -> bool:
    """Whether the rest of the assembly may be just its plasmids, however deep they are."""
    rest = total - _length(component)
    return rest < min(_length(component), MAX_PLASMID) and _depth(component) >= MIN_CHROMOSOME_DEPTH


def _length(contigs: list[Contig]) -> int:
    return sum(len(contig.sequence) for contig in contigs)


def _depth(contigs: list[Contig]) -> float:
    return sum(contig.depth * len(contig.sequence) for contig in contigs) / _length(contigs)
