"""The tables and figures of Lam, Khalak and Tse (2014)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from spantig.formats.paf import read_paf
from spantig.paper.experiments.calibration import (
    alignment_scores,
    consensus_error,
    extension_error_bound,
)
from spantig.paper.jobs.plan import Entry
from spantig.paper.tables.bresler2013 import TRIALS, draw_trials, trial_points, trials_of
from spantig.paper.tables.exhibits import (
    Column,
    Exhibit,
    Row,
    Table,
    decimal,
    figure_of,
    of_study,
    rows_of,
    summary_of,
    whole,
)
from spantig.paper.tables.figures import draw_scores
from spantig.report.dotplot import draw_dotplot
from spantig.report.spectrum import draw_flanked
from spantig.stages.pdr import ALIGNMENT

_KEYS = {"genome": Column("Genome"), "read_length": whole("Read length")}
_SETTING = {
    "coverage": decimal("Depth", 2),
    "longest_flanked_repeat": whole("Flanked repeat"),
    "flanked_critical_length": whole("Flanked critical"),
    "critical_length": whole("Critical"),
    "over_noiseless": decimal("Depth / bound", 2),
    "over_critical": decimal("Length / critical", 2),
}
_OF_ONE = {
    "percent_match": decimal("% match", 2),
    "contigs": whole("Contigs"),
    "verdict": Column("Verdict"),
}
_OF_MANY = {key: TRIALS[key] for key in ("successes", "trials", "wrong")}
_PHASING = {
    "length": whole("Repeat"),
    "exact_length": whole("Exact"),
    "percent_different": decimal("% different", 2),
    "percent_success": whole("% success"),
    "trials": whole("Trials"),
    "wrong": whole("Wrong"),
}
_BRIDGING_READS = {0.01: (1, 3, 5), 0.1: (11, 21, 31)}
_SCORED_LENGTHS = (10, 20, 40, 60, 80, 100)


def exhibits(entries: Sequence[Entry]) -> Iterator[Exhibit]:
    limits, substituted = of_study(entries, "noisy_limits"), of_study(entries, "substitutions")
    yield from _calibration(of_study(entries, "calibration"))
    title = "Table 2. Genomes from reads with 1.5% substitutions"
    yield Table("table_2", title, _KEYS, _SETTING | _OF_ONE, rows_of(substituted, _trials))
    rows = rows_of(of_study(entries, "indels"), _trials)
    title = "Table 3. Genomes from reads with 1.5% insertions and 1.5% deletions"
    yield Table("table_3", title, _KEYS, _SETTING | _OF_MANY, rows)
    rows = rows_of(of_study(entries, "phasing"), _phasing)
    title = "Table 4. The path through a repeat, from reads with 10% insertions and 10% deletions"
    yield Table("table_4", title, {"genome": _KEYS["genome"]}, _PHASING, rows)

    yield figure_of("figure_1", "Figure 1. E. coli K-12, at 1% errors", limits, draw_trials)
    for folder in dict.fromkeys(entry.key["folder"] for entry in substituted):
        of_genome = of_study(entries, "substitutions", folder=folder)
        title = f"{of_genome[0].key['genome']}: the trials of Table 2"
        yield figure_of(f"figure_2_{folder}", f"Figure 2. {title}", of_genome, draw_trials)
    title = "Figure 8. Trials on a modelled genome, at 1.5% substitutions"
    yield figure_of("figure_8", title, of_study(entries, "modelled"), draw_trials)
    title = "Figure 14. Alignment scores of reads with 20% indels"
    yield figure_of("figure_14", title, of_study(entries, "calibration"), _scores)
    yield figure_of("figure_16", "Figure 16. E. coli K-12: flanked repeats", limits, _flanked)
    for number, one in enumerate(substituted, 1):
        title = f"Figure 18. Row {number} of Table 2, {one.key['genome']}"
        yield figure_of(f"figure_18_{number}", title, [one], _dotplot)


def _calibration(entries: Sequence[Entry]) -> Iterator[Table]:
    [source], rate = rows_of(entries, lambda _: {}), {"error_rate": Column("Error rate", "g")}
    rows = [
        source
        | {"error_rate": p, "coverage": depth, "error": consensus_error(p, depth, source["seed"])}
        for p in _BRIDGING_READS
        for depth in (20, 40, 60)
    ]
    title = "Table 1a. The chance of missing or inventing a difference between two copies"
    yield Table(
        "table_1a",
        title,
        rate | {"coverage": whole("Depth")},
        {"error": decimal("Chance", 2)},
        rows,
    )
    rows = [
        source | {"error_rate": p, "reads": reads, "bound": extension_error_bound(p, reads)}
        for p, counts in _BRIDGING_READS.items()
        for reads in counts
    ]
    title = "Table 1b. A bound on the chance of linking those differences wrongly"
    keys = rate | {"reads": whole("Bridging reads")}
    yield Table("table_1b", title, keys, {"bound": Column("Bound", "#.2g")}, rows)


def _trials(entry: Entry) -> Row:
    repeats, first = summary_of(entry, "limits", "repeats"), trials_of(entry)[0]
    bound = summary_of(entry, str(first["seed"]))["noiseless_depth"]
    return {
        **repeats,
        **first,
        **trial_points([entry])[0],
        "over_noiseless": bound and first["coverage"] / bound,
        "over_critical": first["read_length"] / repeats["critical_length"],
        "percent_match": first["match"] and 100 * first["match"],
    }


def _phasing(entry: Entry) -> Row:
    batches = [summary_of(entry, role) for role in entry.paths]
    if "failure" in batches[0]:
        return batches[0]
    seen = Counter(outcome for batch in batches for outcome in batch["outcomes"])
    return batches[0] | {
        "percent_different": 100 * batches[0]["differences"] / batches[0]["length"],
        "percent_success": 100 * seen["success"] / seen.total(),
        "trials": seen.total(),
        "wrong": seen["wrong"],
    }


def _scores(entries: Sequence[Entry]) -> bytes:
    return draw_scores({n: alignment_scores(n, entries[0].key["seed"]) for n in _SCORED_LENGTHS})


def _flanked(entries: Sequence[Entry]) -> bytes:
    return draw_flanked(Path(entries[0].paths["limits"], "repeats"))


def _dotplot(entries: Sequence[Entry]) -> bytes:
    path = Path(entries[0].paths[str(trials_of(entries[0])[0]["seed"])], ALIGNMENT)
    return draw_dotplot(read_paf(path) if path.exists() else [])
