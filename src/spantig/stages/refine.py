"""The `refine` stage."""

import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from spantig.base.errors import InputError
from spantig.formats.records import Genome
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import write_table
from spantig.options.checks import StrPath, thread_count
from spantig.options.refine import RefineOptions
from spantig.refine import records
from spantig.refine.advice import advise, advise_on_reads
from spantig.refine.cast import Repair, cast
from spantig.refine.cross import Cross, read_cross
from spantig.refine.graph_links import DraftGraph, locate_in_graph
from spantig.refine.inheritance import count_changes, heterozygous_share
from spantig.refine.screening import EMPTY, USED, Flag
from spantig.refine.splitting import borders_of
from spantig.stages.progeny import Progeny, counted_progeny, read_progeny, read_variants

logger = logging.getLogger(__name__)

FIGURE = "linkage.svg"
FILES = (*records.FILES, "progeny.tsv", FIGURE)
_PROGENY = (
    *("progeny", "status", "reason", "reads", "aligned_reads"),
    *("markers_read", "crossovers", "heterozygous"),
)


@dataclass(frozen=True)
class RefinementResult:
    """`left_out` gives the status of each progeny that was not used.

    `depth` is the mean number of reads that a progeny has at a polymorphic site. The
    `unlocalized` pieces belong to a scaffold but are left out of it, and so are `unplaced` too.
    """

    breaks: int
    joins: int
    scaffolds: int
    unplaced: int
    unoriented: int
    merged_bases: int
    trimmed_bases: int
    progeny: int
    left_out: dict[str, str]
    tetrads: int
    markers: int
    depth: float
    filtered_sites: dict[str, int]
    warnings: tuple[str, ...]
    unlocalized: int = 0
    unsized_gaps: int = 0


def refine_draft(
    draft: StrPath,
    alignments: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    graph: StrPath | None = None,
    min_base_quality: int = RefineOptions.min_base_quality,
    min_mapping_quality: int = RefineOptions.min_mapping_quality,
    max_read_difference: float = RefineOptions.max_read_difference,
    max_suspicious: float = RefineOptions.max_suspicious,
    max_depth_ratio: float = RefineOptions.max_depth_ratio,
    min_spread: float = RefineOptions.min_spread,
    haplotype_length: int | None = None,
    significance: float = RefineOptions.significance,
    gap_length: int = RefineOptions.gap_length,
    max_unlocalized: float = RefineOptions.max_unlocalized,
    threads: int | None = None,
) -> RefinementResult:
    """Cut a draft's misjoins and join its contigs, by the progeny of a cross.

    Args:
        draft: A file of one parent's contigs.
        alignments: A sorted BAM or CRAM file for each progeny, or one VCF file of all.
        output: The folder for the result files.
        graph: The assembler's graph of the draft, in GFA 1 or FASTG. It helps to orient pieces and
            to size gaps, as the progeny's pairs do.
        min_base_quality: Bases of a lower Phred quality are ignored.
        min_mapping_quality: A read of a lower mapping quality is suspicious.
        max_read_difference: A read is suspicious if a larger share of its bases is mismatched,
            clipped or in indels.
        max_suspicious: A site with a larger share of suspicious reads is dropped.
        max_depth_ratio: A site with more than this times the usual depth is dropped.
        min_spread: A site is dropped if its allele ratios differ by less once any one progeny is
            left out.
        haplotype_length: The fewest bases that markers alone may cut out of a contig. By default,
            0.1% of the draft.
        significance: The accepted chance that any join is false.
        gap_length: The Ns for a gap of unknown size. Any but 100 is used for every gap.
        max_unlocalized: Pieces of unknown order or orientation are left out of the scaffolds,
            unless they hold a larger share of the joined bases.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The numbers of breaks, joins and scaffolds, and the progeny and markers behind them.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    thresholds = RefineOptions.among(locals())
    given = [alignments] if isinstance(alignments, str | os.PathLike) else alignments
    paths, threads = [os.fspath(path) for path in given], thread_count(threads)
    check_folder(output, FILES, [draft, *paths, *filter(None, [graph])])
    contigs = read_genome(draft)
    located = locate_in_graph(graph, contigs) if graph else None
    if located and not len(located.matches):
        problem = f"it shares no sequence with {contigs.path}"
        raise InputError(located.path, f"{problem}. Give the graph of that assembly, or none")
    progeny = read_progeny(paths, contigs, thresholds, threads)
    return refine_by(contigs, progeny, paths, output, thresholds, threads, located)


def refine_counted(
    draft: str,
    cross: Mapping[str, str] | str,
    output: Path,
    thresholds: RefineOptions,
    threads: int,
    graph: str | None = None,
) -> None:
    """The workflow's job. `cross` has the folder of each progeny's alleles, or is a VCF file."""
    contigs = read_genome(draft)
    if isinstance(cross, str):
        paths, progeny = [cross], read_variants(cross, contigs)
    else:
        paths = list(cross.values())
        progeny = counted_progeny(list(cross), paths, contigs)
    located = locate_in_graph(graph, contigs) if graph else None
    refine_by(contigs, progeny, paths, output, thresholds, threads, located)


def refine_by(
    draft: Genome,
    progeny: Progeny,
    paths: Sequence[str],
    output: StrPath,
    thresholds: RefineOptions,
    threads: int,
    graph: DraftGraph | None = None,
) -> RefinementResult:
    """All that follows the counting, for both the command and the workflow."""
    names = progeny.counts.names
    empty = {
        number: Flag(EMPTY, "it has no aligned reads")
        for number, totals in enumerate(progeny.totals)
        if not totals["aligned_reads"]
    }
    logger.info("Pooling %d sites", len(progeny.counts.places))
    cross = read_cross(progeny.counts, empty, draft, thresholds, threads)
    # In a project, a sample's graph may be there for resolve alone, and of another molecule.
    related = graph if graph and len(graph.matches) else None
    repair = cast(draft, cross, progeny.counts, related, thresholds)
    warnings = *advise_on_reads(progeny.summed()), *advise(draft, names, cross, repair, thresholds)
    if graph and not related:
        warnings += (f"{graph.path} shares no sequence with the draft, and is not used.",)
    for warning in warnings:
        logger.warning("%s", warning)

    with staged(output) as folder:
        removed = records.write_repair(folder, draft, repair, thresholds.gap_length)
        write_table(folder / "progeny.tsv", _PROGENY, _progeny_rows(draft, progeny, cross, repair))
        if repair.linkage:
            (folder / FIGURE).write_bytes(_draw(draft, repair))
        joined = [parts for parts in repair.layout.scaffolds if len(parts) > 1]
        result = RefinementResult(
            breaks=len(repair.breaks),
            joins=len(repair.layout.joins),
            scaffolds=len(joined),
            unplaced=len(repair.layout.scaffolds) - len(joined),
            unoriented=sum(not part.oriented for parts in joined for part in parts),
            merged_bases=removed["merged"],
            trimmed_bases=removed["trimmed"],
            progeny=int(np.count_nonzero(cross.used)),
            left_out={names[number]: flag.status for number, flag in sorted(cross.flags.items())},
            tetrads=repair.linkage.tetrads if repair.linkage else 0,
            markers=len(repair.places),
            depth=round(progeny.counts.mean_depth(cross.markers.places, cross.used), 3),
            filtered_sites=cross.removed,
            warnings=warnings,
            unlocalized=len(repair.layout.unlocalized),
            unsized_gaps=sum(
                not (own.right.merge or own.right.known_gap) for own in repair.layout.joins
            ),
        )
        inputs = {"draft": draft.path, "alignments": list(paths), "graph": graph and graph.path}
        write_summary(folder, asdict(thresholds), inputs, asdict(result))
    if not repair.linkage:  # an earlier run's figure would pass for this one's
        Path(output, FIGURE).unlink(missing_ok=True)
    return result


def _progeny_rows(
    draft: Genome, progeny: Progeny, cross: Cross, repair: Repair
) -> Iterator[tuple[object, ...]]:
    borders = borders_of(draft.offsets, [cut for cut, _ in repair.breaks])
    changes = count_changes(repair.calls, repair.places, borders)
    columns = np.cumsum(cross.used) - 1
    for number, name in enumerate(progeny.counts.names):
        totals = progeny.totals[number] if progeny.totals else {}
        flag = cross.flags.get(number, Flag(USED, ""))
        found: tuple[object, ...] = None, None, None
        if repair.linkage and cross.used[number]:
            calls, reads = (own[:, columns[number]] for own in (repair.calls, cross.markers.reads))
            share = heterozygous_share(calls)
            found = np.count_nonzero(reads), changes[columns[number]], round(share, 3)
        yield (
            name,
            flag.status,
            flag.reason,
            totals.get("reads"),
            totals.get("aligned_reads"),
            *found,
        )


def _draw(draft: Genome, repair: Repair) -> bytes:
    from spantig.report.linkage import draw_linkage

    layouts = {
        "Draft": [[(start, end, 1)] for start, end in pairwise(draft.offsets.tolist())],
        "Refined": [
            [(part.start, part.end, -1 if part.reverse else 1) for part in parts]
            for parts in repair.layout.scaffolds
        ],
    }
    return draw_linkage(layouts, repair.places, repair.calls)
