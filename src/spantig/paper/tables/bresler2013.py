"""The tables and figures of Bresler, Bresler and Tse (2013)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from spantig.base.wording import CURVES
from spantig.paper.jobs.plan import NOT_RUN, Entry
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
from spantig.report.feasibility import draw_feasibility
from spantig.report.spectrum import draw_spectrum
from spantig.trials.tally import Trial, tally

_LIMITS = {
    "genome_length": whole("Length"),
    "longest_repeat": whole("Repeat"),
    "longest_interleaved": whole("Interleaved"),
    "longest_triple": whole("Triple"),
    "critical_length": whole("Critical length"),
    "window_percent": decimal("Window, % of it"),
    "approximate_window_percent": decimal("By eq. 1"),
}
TRIALS = {
    "read_length": whole("Read length"),
    "coverage": decimal("Depth"),
    "predicted": decimal("Predicted", 2),
    "successes": whole("Successes"),
    "trials": whole("Trials"),
    "wrong": whole("Wrong"),
}


def exhibits(entries: Sequence[Entry]) -> Iterator[Exhibit]:
    genomes, keys = of_study(entries, "limits"), {"genome": Column("Genome")}
    title = "Repeat statistics and critical windows (Figures 1 to 3 and 10 to 17)"
    yield Table("repeats", title, keys, _LIMITS, rows_of(genomes, _limits))
    for entry in genomes:
        name, genome = f"figure_{entry.key['figure']}", entry.key["genome"]
        yield figure_of(f"{name}_spectrum", f"{genome}: repeats of each length", [entry], _spectrum)
        yield figure_of(f"{name}_feasibility", f"{genome}: feasibility", [entry], draw_trials)

    tried = of_study(entries, "exact_trials")
    rows = [
        row | point | {"algorithm": CURVES.get(point.get("algorithm", ""), "all four")}
        for entry, row in zip(tried, rows_of(tried, lambda _: {}), strict=True)
        for point in ([{}] if entry.data == NOT_RUN else trial_points([entry]))
    ]
    title = "Trials at the depth planned for 95% success (Figure 9)"
    yield Table("trials", title, keys | {"algorithm": Column("Algorithm")}, TRIALS, rows)
    for entry in tried:
        yield figure_of(
            f"figure_{entry.key['figure']}", f"{entry.key['genome']}: trials", [entry], draw_trials
        )


def trials_of(entry: Entry) -> list[Row]:
    batches = (role for role in entry.paths if role != "limits")
    return [trial for role in batches for trial in summary_of(entry, role)["trials"]]


def trial_points(entries: Sequence[Entry]) -> list[Row]:
    trials = (Trial.of_row(trial) for entry in entries for trial in trials_of(entry))
    return list(map(asdict, tally(trials)))


def draw_trials(entries: Sequence[Entry]) -> bytes:
    """One genome's feasibility plot, with whatever trials the entries have."""
    points = [{key: str(value) for key, value in point.items()} for point in trial_points(entries)]
    return draw_feasibility([Path(entries[0].paths["limits"], "plan")], points, mark_length=False)


def _spectrum(entries: Sequence[Entry]) -> bytes:
    return draw_spectrum(Path(entries[0].paths["limits"], "repeats"))


def _limits(entry: Entry) -> Row:
    repeats, plan = (summary_of(entry, "limits", stage) for stage in ("repeats", "plan"))
    critical, window = repeats["critical_length"], plan["critical_window"]
    ratio = math.log(repeats["genome_length"] / critical) / -math.log(
        1 - plan["parameters"]["success"]
    )
    return repeats | {
        "window_percent": window and 100 * (window[1] - window[0]) / critical,
        "approximate_window_percent": 100 / (2 * ratio + 1),
    }
