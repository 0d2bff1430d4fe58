"""What the stages found for each sample, gathered from their result files."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from spantig.base.wording import counted
from spantig.formats.results import SUMMARY, read_failure, read_summary, read_versions
from spantig.formats.tables import read_table, read_table_if_any
from spantig.project.model import GIVEN, OF_CROSS, OF_EXTENSION, OF_GRAPH, OF_POLISH, PAIRS
from spantig.project.platforms import LONG
from spantig.project.sweeps import planned_lengths
from spantig.report.accuracy import DoubtfulPlace, accuracy_of, changes_of, read_doubts
from spantig.report.audit import Audited, read_audit
from spantig.report.differences import CAVEAT, needs_caveat, read_judged, verdicts_of
from spantig.report.improvements import (
    Extension,
    Refinement,
    Resolution,
    Summary,
    read_extension,
    read_refinement,
    read_resolution,
)
from spantig.report.molecules import Table, caveats, read_tables
from spantig.stats.contiguity import n50

_OWN_METRICS = ("contigs", "total_length", "longest_contig", "n50")
_GROUPS = {
    GIVEN: "Made elsewhere",
    OF_CROSS: "Before and after the cross",
    OF_EXTENSION: "Extended by pairs",
    OF_GRAPH: "From the graph, by pairs",
    OF_POLISH: "Polished with the sample's reads",
}
_OUTCOMES = {
    GIVEN: "given",
    OF_CROSS: "refined",
    OF_EXTENSION: "extended",
    OF_GRAPH: "ranked",
    OF_POLISH: "polished",
}


@dataclass(frozen=True)
class Assembly:
    """`reads` is None for one that no assembler made here, and `verdict` for any but spantig's."""

    reads: str | None
    assembler: str
    key: str  # its folder under assemble/ and evaluate/
    measures: Summary
    metrics: Summary  # its row of metrics.tsv
    losses: list[dict[str, str]]
    differences: list[dict[str, str]]  # from the reference, if reads have judged them
    verdict: Summary | None
    unresolved: list[dict[str, str]]
    resolved: list[dict[str, str]]  # the most doubtful first
    molecules: list[dict[str, str]]
    variants: list[dict[str, str]]
    tables: list[Table]  # those two, as they are shown
    programs: dict[str, str]
    audit: Audited | None
    polishing: Summary | None  # if `polish` made it
    doubts: list[DoubtfulPlace]

    @property
    def title(self) -> str:
        return f"{self.reads}, {self.assembler}" if self.reads else self.assembler

    @property
    def group(self) -> str:
        return self.reads or _GROUPS[self.key.split("/")[1]]

    @property
    def outcome(self) -> str:
        if self.measures["failure"]:
            return "failed"
        if self.reads:
            return str(self.verdict["verdict"]) if self.verdict else "assembled"
        _, kind, stage = self.key.split("/")
        return "given" if stage == "draft" and kind != OF_POLISH else _OUTCOMES[kind]

    @property
    def finding(self) -> str:
        measures = self.measures
        if measures["failure"]:
            return str(measures["failure"])
        parts = [counted(measures["contigs"], "contig")]
        if self.verdict and (blamed := self.verdict["unresolved_repeats"]):
            parts.append(f"{counted(blamed, 'repeat')} to blame")
        if self.verdict and self.verdict.get("mixed"):
            parts.append("a mixture with no clear majority")
        if measures.get("identical"):
            parts.append("the genome base for base")
        score = f"PDR {measures['pdr']:.4f}" if "pdr" in measures else f"N50 {measures['n50']:,}"
        return f"{', '.join(parts)}; {score}."

    @property
    def headline(self) -> str:
        """An outcome that the title has just said is left out."""
        if self.outcome in ("refined", "extended", "polished") and self.title.endswith(
            self.outcome
        ):
            return f"{self.title}: {self.finding}"
        return f"{self.title}: {self.outcome}. {self.finding}"

    @property
    def loss_parts(self) -> tuple[float, float] | None:
        """Of 1 - PDR: what the reads leave open, and the rest. A lucky guess gives less than 0."""
        ceiling = self.metrics.get("pdr_ceiling")
        if ceiling is None or self.measures["failure"]:
            return None
        return 1 - ceiling, round(ceiling - self.measures["pdr"], 4) + 0.0

    @property
    def on_differences(self) -> str:
        return CAVEAT if needs_caveat(self.metrics) else " ".join(verdicts_of(self.metrics))

    @property
    def caveats(self) -> list[str]:
        if own := self.polishing:
            return [changes_of(own), *accuracy_of(own), *own["warnings"]]
        return list(caveats(self.verdict or {}))


@dataclass(frozen=True)
class SampleFindings:
    """`sheet` is the sample as the project describes it. Each list pairs a name with a summary.

    One whose jobs failed has only that `failure`.
    """

    folder: str
    sheet: dict[str, Any]
    repeats: Summary | None = None
    plans: list[Summary] = field(default_factory=list)
    trials: Summary | None = None
    libraries: list[tuple[str, Summary]] = field(default_factory=list)
    simulations: list[tuple[str, Summary]] = field(default_factory=list)
    progeny: list[tuple[str, Summary]] = field(default_factory=list)
    refinement: Refinement | None = None
    extension: Extension | None = None
    resolution: Resolution | None = None
    assemblies: list[Assembly] = field(default_factory=list)
    checksums: list[dict[str, str]] = field(default_factory=list)
    comparison: Summary | None = None
    figures: list[str] = field(default_factory=list)
    failure: str | None = None

    @property
    def name(self) -> str:
        return str(self.sheet["name"])

    @property
    def pair_names(self) -> list[str]:
        return [own["name"] for own in self.sheet["libraries"].values() if own["paired"]]

    @property
    def ranked(self) -> list[tuple[int, Assembly]]:
        """Those that were audited, the best first. Equals share a rank."""
        merits = [(one.audit.merit, one) for one in self.assemblies if one.audit]
        ranks = [(1 + sum(other < merit for other, _ in merits), one) for merit, one in merits]
        return sorted(ranks, key=lambda ranked: ranked[0])

    @property
    def improvements(self) -> list[Extension | Resolution | Refinement]:
        return [own for own in (self.extension, self.resolution, self.refinement) if own]

    @property
    def headline(self) -> str:
        if self.failure:
            return f"{self.name} failed. {self.failure}"
        if self.repeats:
            return f"{self.name} needs reads longer than {self.repeats['critical_length']:,} bases."
        return f"{self.name} has no reference."


def gather(
    results: Path, folder: str, sample: dict[str, Any], settings: dict[str, Any]
) -> SampleFindings:
    def summaries(stage: str, parts: dict[str, Any], label: str) -> list[tuple[str, Summary]]:
        own = results / stage.format(folder)
        return [(part[label], read_summary(own / key)) for key, part in parts.items()]

    if sample["is_isolate"]:
        return _isolate(results, folder, sample, is_audited=settings["audit"]["in_report"])
    read_sets, improved = sample["read_sets"], sample["improved"]
    runs = [
        *(
            (reads["title"], one, f"{key}/{one}")
            for key, reads in read_sets.items()
            for one in reads["assemblers"]
        ),
        *(
            (None, one["name"], f"{kind}/{key}")
            for kind, own in ({GIVEN: sample["assemblies"]} | improved).items()
            for key, one in own.items()
        ),
    ]
    comparison = read_summary(results / "compare" / folder) if runs else None
    has_long_reads = any(reads["platform"] != PAIRS for reads in read_sets.values())
    is_audited = has_long_reads and settings["audit"]["in_report"]
    assemblies = [
        _assembly(results, reads, assembler, f"{folder}/{key}", metrics, is_audited=is_audited)
        for (reads, assembler, key), metrics in zip(
            runs, comparison["assemblies"] if comparison else [], strict=True
        )
    ]
    simulated = {key: reads for key, reads in read_sets.items() if reads["simulation"]}
    planned = planned_lengths(settings["plan"]) if sample["reference"] else []
    tried = planned and settings["trials"]["in_report"]
    measured = results / "extend_metrics" / folder if sample["reference"] else None
    return SampleFindings(
        folder,
        sample,
        repeats=read_summary(results / "repeats" / folder) if sample["reference"] else None,
        plans=[read_summary(results / "plan" / folder / f"L{length}") for length in planned],
        trials=read_summary(results / "trials" / folder) if tried else None,
        libraries=summaries("reads/{}", sample["libraries"], "name"),
        simulations=summaries("simulate/{}", simulated, "title"),
        progeny=summaries("progeny/{}/alleles", sample["progeny"], "name"),
        refinement=read_refinement(results / "refine" / folder, settings)
        if OF_CROSS in improved
        else None,
        extension=read_extension(results / "extend" / folder, measured)
        if OF_EXTENSION in improved
        else None,
        resolution=read_resolution(results / "resolve" / folder) if OF_GRAPH in improved else None,
        assemblies=assemblies,
        comparison=comparison,
        figures=[path.name for path in (results / "compare" / folder).glob("*.svg")],
        checksums=read_table(results / "inputs" / folder / "checksums.tsv"),
    )


def advice_by_size(results: Path, plan: dict[str, Any]) -> list[str]:
    """For `plan.genome_size`, which belongs to no sample. A job that failed left no summary."""
    lengths = planned_lengths(plan) if plan.get("genome_size") else []
    folders = (results / "plan_by_size" / f"L{length}" for length in lengths)
    return [read_summary(own)["advice"] for own in folders if (own / SUMMARY).exists()]


def _isolate(
    results: Path, folder: str, sample: dict[str, Any], *, is_audited: bool
) -> SampleFindings:
    key, title = f"{folder}/{LONG}/spantig", sample["read_sets"][LONG]["title"]
    measures = _own_measures(results / "assemble" / key)
    metrics = {name: measures.get(name) for name in _OWN_METRICS}
    reads = read_summary(results / "reads" / folder / LONG)
    one = _assembly(
        results, title, "spantig", key, metrics, is_audited=is_audited, measures=measures
    )
    return SampleFindings(
        folder,
        sample,
        libraries=[(LONG, reads)] if "reads" in reads else [],
        assemblies=[one],
        checksums=read_table(results / "inputs" / folder / "checksums.tsv"),
    )


def _own_measures(made: Path) -> Summary:
    """Those of `evaluate` that need no job of their own."""
    if failure := read_failure(made):
        return {"failure": failure[0], "log": failure[1]}
    lengths = np.array([int(row["length"]) for row in read_table(made / "molecules.tsv")])
    values = len(lengths), lengths.sum(), lengths.max(), n50(lengths)
    return {"failure": None} | dict(zip(_OWN_METRICS, map(int, values), strict=True))


def _assembly(
    results: Path,
    reads: str | None,
    assembler: str,
    key: str,
    metrics: Summary,
    *,
    is_audited: bool = False,
    measures: Summary | None = None,
) -> Assembly:
    made, measured, audited = (results / stage / key for stage in ("assemble", "evaluate", "audit"))
    sample, kind, name = key.split("/")
    polished = results / "polish" / sample / name if kind == OF_POLISH else None
    has_verdict = (made / SUMMARY).exists() and (made / "unresolved.tsv").exists()
    resolved = read_table_if_any(made / "resolved.tsv")
    return Assembly(
        reads,
        assembler,
        key,
        measures=measures or read_summary(measured),
        metrics=metrics,
        losses=read_table_if_any(measured / "losses.tsv"),
        differences=read_judged(results / "differences" / key, metrics),
        verdict=read_summary(made) if has_verdict else None,
        unresolved=read_table(made / "unresolved.tsv") if has_verdict else [],
        resolved=sorted(resolved, key=lambda row: -float(row["chance_wrong"])),
        molecules=read_table_if_any(made / "molecules.tsv"),
        variants=read_table_if_any(made / "variants.tsv"),
        tables=read_tables(made) if has_verdict else [],
        programs=read_versions(made),
        audit=read_audit(audited) if is_audited and (audited / SUMMARY).exists() else None,
        polishing=read_summary(polished) if polished else None,
        doubts=read_doubts(polished or made),
    )
