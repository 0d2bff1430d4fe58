"""Whether two forms of the whole genome are a diploid's haplotypes, and where they differ."""

import numpy as np

from spantig.assemble.anchors import anchor_unitigs
from spantig.assemble.contigs import Contig
from spantig.assemble.molecules import OtherForm
from spantig.assemble.thresholds import MIN_HAPLOTYPE_SHARE, MIN_HETEROZYGOUS_SHARE, PLOIDY_BASES
from spantig.check.strains import Strains, call_alleles, find_strains
from spantig.consensus.drafting import Drafted
from spantig.consensus.polishing import ErrorRates, draft_of
from spantig.formats.records import Records
from spantig.tiles.settings import Settings


def _is_circular_genome(contigs: list[Contig]) -> bool:
    return max(contigs, key=lambda contig: len(contig.sequence)).circular


def is_diploid(contigs: list[Contig], strains: list[Strains], read_length: int) -> bool:
    """Two strains in equal parts look the same, and are taken for strains if they are circles."""
    if _is_circular_genome(contigs):
        return False
    even = [own for own in strains if own.share >= MIN_HAPLOTYPE_SHARE]
    windows = sum(len(np.unique(own.linked // read_length)) for own in even)
    return windows * read_length >= MIN_HETEROZYGOUS_SHARE * sum(len(own.contig) for own in strains)


def looks_diploid(drafted: Drafted, contigs: list[Contig], threads: int) -> bool:
    """From some of the anchors."""
    graph, settings = drafted.graph, drafted.settings
    if _is_circular_genome(contigs):
        return False
    anchors = np.random.default_rng(0).permutation(
        np.flatnonzero(anchor_unitigs(graph, settings)[::2])
    )
    lengths = graph.length[2 * anchors]
    searched = np.isin(
        np.arange(len(graph.length) // 2), anchors[np.cumsum(lengths) - lengths < PLOIDY_BASES]
    )
    strains = find_strains(
        drafted.draft, drafted.reads, drafted.rates, graph.usual_depth, threads, searched
    )
    return bool(strains) and is_diploid(contigs, strains, settings.read_length)


def heterozygous_sites(
    contigs: list[Contig],
    reads: Records,
    settings: Settings,
    rates: ErrorRates,
    depth: float,
    threads: int,
) -> list[OtherForm]:
    """On the contigs as they are in the end."""
    texts = [contig.sequence for contig in contigs]
    draft = draft_of(texts, [contig.circular for contig in contigs], reads, settings, threads)
    return [
        OtherForm(
            contigs[one.contig].name,
            one.start,
            one.end,
            "allele",
            round(one.share, 3),
            one.reads,
            f"{texts[one.contig][one.start : one.end].decode() or '.'}>{one.bases.decode() or '.'}",
        )
        for one in call_alleles(draft, reads, rates, depth, threads)
    ]
