"""Exact reads from a draft, with or without the sites at which the copies of a repeat differ."""

import logging
import math
from collections import Counter
from dataclasses import dataclass

import networkx as nx
import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Floats
from spantig.consensus.drafting import Drafted, spell
from spantig.formats.records import Reads
from spantig.phasing.thresholds import (
    ENOUGH_BRIDGES,
    FLANK_EVIDENCE,
    MAX_PILEUP_DEPTH,
    MIN_ALLELE_READS,
    MIN_ALLELE_SHARE,
)
from spantig.stats.likelihood import RULED_OUT, ruled_out_among
from spantig.tiles.unitigs import paths_of_reads

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Phasing:
    """`sites` and `chances` have an entry for each unitig of the draft."""

    sites: list[list[int]]  # their positions
    chances: Floats  # that a link between its sites is wrong
    witnesses: int  # the reads that it takes to show a path through a repeat

    @classmethod
    def none(cls, unitigs: int) -> "Phasing":
        return cls([[] for _ in range(unitigs)], np.zeros(unitigs), 1)


def correct_reads(drafted: Drafted, *, phased: bool, threads: int) -> tuple[Reads, Phasing]:
    """Algorithm 3, step 2, of Lam, Khalak and Tse (2014), if `phased`."""
    reads, depth = drafted.reads, drafted.graph.usual_depth
    mistake = drafted.rates.mistake
    searched = (
        unbridged_repeats(drafted) if phased else np.zeros(len(drafted.graph.length) // 2, bool)
    )
    if searched.any():
        logger.info("Phasing repeats")
        margin = ruled_out_among(int(drafted.graph.length[::2][searched].sum()))
        rule = (
            max(MIN_ALLELE_READS, depth * MIN_ALLELE_SHARE),
            margin,
            -math.log(mistake),
            MAX_PILEUP_DEPTH,
        )
        phased_reads = _core.PhasedReads(
            drafted.draft, reads.core, searched, drafted.rates, rule, threads
        )
    else:
        phased_reads = _core.PhasedReads(drafted.draft)
    linking = mistake, depth / 2, RULED_OUT, FLANK_EVIDENCE
    phased_reads.correct_alleles(linking, threads)
    chances = phased_reads.cut_doubtful_paths(linking, len(searched))
    sites: list[list[int]] = [[] for _ in searched]
    for unitig, position in phased_reads.sites().tolist():
        sites[unitig].append(position)
    exact = Reads(
        spell(phased_reads, drafted.settings.overlap // 2, min_tokens=1).core,
        reads.paths,
        reads.intake,
    )
    witnesses = math.ceil(RULED_OUT / -math.log(2 * mistake)) if any(sites) else 1
    return exact, Phasing(sites, chances, witnesses)


def unbridged_repeats(drafted: Drafted) -> Flags:
    """The unitigs of each tangle of repeats that has a path in from which too few reads get across.

    The others need no phasing, and a false site could only harm them.
    """
    graph = drafted.graph
    repeats = graph.may_repeat()
    across: Counter[tuple[int, int]] = Counter()
    for path in paths_of_reads(drafted.draft):
        single = [i for i, unitig in enumerate(path) if not repeats[unitig]]
        across.update((path[i], path[i + 1]) for i in single[:-1])
    tangles: nx.Graph[int] = nx.Graph()
    tangles.add_nodes_from(np.flatnonzero(repeats[::2]).tolist())
    unbridged, entered = np.zeros(len(repeats) // 2, bool), set()
    for source, targets in graph.leaving.items():
        for target in filter(repeats.__getitem__, targets):
            if repeats[source]:
                tangles.add_edge(source // 2, target // 2)
            else:
                entered.add(target // 2)
                unbridged[target // 2] |= across[source, target] < ENOUGH_BRIDGES
    for tangle in nx.connected_components(tangles):
        unbridged[list(tangle)] = unbridged[list(tangle)].any() or not tangle & entered
    return unbridged
