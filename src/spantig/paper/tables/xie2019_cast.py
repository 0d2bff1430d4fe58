"""The tables and figures of Xie (2019), chapter 3, and its Table 2.12."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig.align import minimap2
from spantig.base.dna import reverse_complement
from spantig.formats.fasta import write_fasta
from spantig.formats.sequences import read_genome, write_genome
from spantig.formats.tables import read_table
from spantig.paper.jobs.plan import NOT_RUN, Entry
from spantig.paper.tables.exhibits import (
    Column,
    Exhibit,
    Row,
    Table,
    cpu_seconds,
    decimal,
    figure_of,
    of_study,
    rows_of,
    summary_of,
    whole,
)
from spantig.paper.tables.figures import draw_run_times, draw_synteny
from spantig.paper.tables.measured import alignment_of, measured_row
from spantig.paper.tables.xie2019_pdr import METRICS
from spantig.report.dotplot import draw_dotplot
from spantig.report.sweeps import draw_sweep
from spantig.stages.progeny import SORTED

_KEYS = {"assembly": Column("Assembly")}
_IMPROVEMENT = {
    "contigs": whole("Contigs"),
    "genome_fraction": decimal("Genome fraction, %", 3),
    "total_length": whole("Length"),
    "total_aligned_length": whole("Aligned"),
    "longest_contig": whole("Longest contig"),
    "longest_alignment": whole("Longest alignment"),
    **{key: METRICS[key] for key in ("ng50", "nga50")},
    **{key: whole(key.title()) for key in ("relocations", "translocations", "inversions")},
    "pdr": METRICS["pdr"],
}
_MERGES = {"reason": Column("It was"), "length": whole("Length"), "copies": whole("Copies left")}
_DRAFTS = {
    "3.3": ("thaliana", "The PacBio draft of A. thaliana"),
    "3.4": ("velutipes_pacbio", "The PacBio draft of F. velutipes"),
    "3.6": ("velutipes_illumina", "The Illumina draft of F. velutipes"),
}


def exhibits(entries: Sequence[Entry]) -> Iterator[Exhibit]:
    of = {cross: of_study(entries, "crosses", cross=cross) for cross, _ in _DRAFTS.values()}
    rows = rows_of(of["thaliana"], measured_row)
    yield Table("table_2.12", "Table 2.12. A. thaliana, before and after", _KEYS, METRICS, rows)
    for number, (cross, title) in _DRAFTS.items():
        rows = rows_of(of[cross], measured_row)
        yield Table(f"table_{number}", f"Table {number}. {title}", _KEYS, _IMPROVEMENT, rows)
    rows = [row for entry in of_study(entries, "merges") for row in _merges(entry)]
    keys = {"cross": Column("Draft"), "stretch": Column("Stretch")}
    yield Table("table_3.5", "Table 3.5. What merging took out", keys, _MERGES, rows)

    for entry in of["thaliana"]:
        stage = entry.key["assembly"]
        title = f"Figure 3.7. A. thaliana, {stage}"
        yield figure_of(
            f"figure_3.7_{stage}", title, [entry], lambda ran: draw_dotplot(alignment_of(ran[0]))
        )
    sweeps = of_study(entries, "sweeps")
    for number, swept in (("3.8", "depth"), ("3.9", "progeny")):
        title = f"Figure {number}. Refining with less: {swept}"
        yield figure_of(f"figure_{number}", title, sweeps, partial(_sweep, swept))
    title = "Figure 3.10. The contigs on each chromosome of F. velutipes"
    yield figure_of("figure_3.10", title, of["velutipes_pacbio"], partial(_synteny, False))
    title = "Figure 3.11. The chromosomes on each refined contig"
    yield figure_of("figure_3.11", title, of["velutipes_pacbio"][1:], partial(_synteny, True))
    yield figure_of("figure_3.15", "Figure 3.15. CPU time by the size of the input", sweeps, _times)


def _merges(entry: Entry) -> list[Row]:
    [source] = rows_of([entry], lambda _: {})
    if entry.data == NOT_RUN:
        return [source]
    refined, draft = Path(entry.paths["refined"]), read_genome(entry.paths["draft"])
    removed = read_table(refined / "removed.tsv")
    if not removed:
        return [source | {"stretch": "none"}]
    texts = [
        draft[draft.names.index(row["contig"])][int(row["start"]) : int(row["end"])]
        for row in removed
    ]
    return [
        source
        | {"stretch": "{contig}:{start}-{end}".format(**row), "reason": row["reason"]}
        | {"length": len(text), "copies": copies}
        for row, text, copies in zip(removed, texts, _copies(texts, refined), strict=True)
    ]


def _copies(texts: list[bytes], refined: Path) -> list[int]:
    """As in the thesis, a copy is over 90% identical to over half of the text.

    minimap2 misses copies of a short text, so it has at least its exact ones.
    """
    contigs = read_genome(refined / "assembly.fasta")
    with TemporaryDirectory(prefix="spantig-") as scratch:
        queries, targets = Path(scratch, "removed.fasta"), Path(scratch, "refined.fasta")
        write_genome(targets, contigs)
        write_fasta(queries, ((str(number), text) for number, text in enumerate(texts)))
        hits = minimap2.align(queries, targets, 1)
    copies = [0] * len(texts)
    for hit in hits:
        is_long = 2 * (hit.query_end - hit.query_start) > hit.query_length
        copies[int(hit.query)] += is_long and hit.matches > 0.9 * hit.columns
    both = b"N".join([*contigs, *map(reverse_complement, contigs)])
    return [max(found, both.count(text)) for found, text in zip(copies, texts, strict=True)]


def _sweep(swept: str, entries: Sequence[Entry]) -> bytes:
    return draw_sweep(_points(entries[0], swept), swept)


def _points(entry: Entry, swept: str) -> list[Row]:
    return [point for point in summary_of(entry, "sweeps")["points"] if point["swept"] == swept]


def _synteny(along_contigs: bool, entries: Sequence[Entry]) -> bytes:
    return draw_synteny(
        {entry.key["assembly"]: alignment_of(entry) for entry in entries}, along_contigs
    )


def _times(entries: Sequence[Entry]) -> bytes:
    [entry] = entries
    sizes = [
        Path(path, SORTED).stat().st_size for role, path in entry.paths.items() if role != "sweeps"
    ]
    shares = (point["factor"] for point in _points(entry, "progeny") if 0 < point["factor"] < 1)
    times = {
        share * sum(sizes): cpu_seconds(Path(entry.log, f"progeny-{share}.log")) for share in shares
    }
    return draw_run_times({size: seconds for size, seconds in times.items() if seconds is not None})
