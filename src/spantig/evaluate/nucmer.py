"""The metrics of Bresler 2014, from the folder that workflow/shell/nucmer.sh leaves."""

import importlib
import importlib.util
import sys
from collections import defaultdict
from pathlib import Path
from types import ModuleType

from spantig.evaluate import gage
from spantig.evaluate.gage import Comparison, Feature, Hit, Variant, covered, half_length

COLUMNS: tuple[str, ...] = (
    "aligned_n50",
    "aligned_ng50",
    "percent_aligned",
    "percent_covered",
    *gage.COLUMNS,
)


def read_nucmer(folder: Path) -> dict[str, int | float | None]:
    """A value for each of COLUMNS. An N50 is None if there is too little sequence for one."""
    records = _rows(folder / "records.tsv")
    comparison = Comparison(
        records={name: int(length) for name, length, _ in records},
        circles={name for name, _, topology in records if topology == "circular"},
        contigs={name: int(length) for name, length in _rows(folder / "contigs.tsv")},
        best=read_hits(folder / "best.coords"),
        many=read_hits(folder / "many.coords"),
        one_to_one=read_hits(folder / "one.coords"),
        variants=_variants(folder / "one.snps"),
        along_records=_features(folder / "reference.diff"),
        along_contigs=_features(folder / "assembly.diff"),
    )
    return {**_aligned_metrics(comparison), **gage.metrics(comparison)}


def _aligned_metrics(comparison: Comparison) -> dict[str, int | float | None]:
    """Table 2.1: a contig counts only for the record to which most of its bases align."""
    groups: dict[str, dict[str, list[Hit]]] = defaultdict(lambda: defaultdict(list))
    for hit in comparison.best:
        groups[hit.on_contig.name][hit.on_record.name].append(hit)

    def aligned(hits: list[Hit]) -> int:
        return covered(hit.on_contig for hit in hits)

    chosen = [max(by_record.values(), key=aligned) for by_record in groups.values()]
    lengths = [aligned(hits) for hits in chosen]
    genome = sum(comparison.records.values())
    return {
        "aligned_n50": half_length(lengths, sum(lengths)),
        "aligned_ng50": half_length(lengths, genome),
        "percent_aligned": 100 * sum(lengths) / sum(comparison.contigs.values()),
        "percent_covered": 100 * covered(hit.on_record for hits in chosen for hit in hits) / genome,
    }


def _parser(name: str) -> ModuleType:
    """One of pymummer's parsers, which run no program.

    The package's `__init__` fails unless MUMmer is on PATH, and under conda only the rule that
    aligns has it there. So the parser is imported without it.
    """
    if "pymummer" not in sys.modules and (spec := importlib.util.find_spec("pymummer")):
        sys.modules["pymummer"] = importlib.util.module_from_spec(spec)
    return importlib.import_module(f"pymummer.{name}")


def read_hits(path: Path) -> list[Hit]:
    hits = []
    for found in _parser("coords_file").reader(str(path)):
        record, contig = found.ref_coords(), found.qry_coords()
        on_record = gage.Span(found.ref_name, record.start, record.end + 1)
        on_contig = gage.Span(found.qry_name, contig.start, contig.end + 1)
        hits.append(Hit(on_record, on_contig, found.on_same_strand()))
    return hits


def _variants(path: Path) -> list[Variant]:
    return [
        Variant(found.ref_base.strip("."), found.qry_base.strip("."))
        for found in _parser("snp_file").get_all_variants(str(path))
    ]


def _features(path: Path) -> list[Feature]:
    """show-diff's table, for which pymummer has no parser."""
    return [
        Feature(name, kind, int(start), int(end), int(rest[2] if kind == "GAP" else rest[0]))
        for name, kind, start, end, *rest in _rows(path)
    ]


def _rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text(encoding="ascii").splitlines()]
