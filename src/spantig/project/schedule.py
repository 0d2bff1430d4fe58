"""The workflow's jobs: which are to run, and which samples a failure has stopped."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spantig.base.errors import ERROR_PREFIX


@dataclass(frozen=True)
class Schedule:
    """`samples` has each job by its number, with the folder of its sample if it has one."""

    results: Path
    project: dict[str, Any]
    samples: dict[int, str | None]
    is_for_report: bool


# `spantig run` runs the workflow in its own process, and listens here.
listeners: list[Callable[[Schedule], None]] = []


def announce(schedule: Schedule) -> None:
    for listener in listeners:
        listener(schedule)


def stopped_samples(unfinished: Iterable[Any], failed: Iterable[Any]) -> dict[str, str] | None:
    """The cause for each sample. None if no report was due, or if the run was cut short."""
    causes: dict[str, str] = {}
    for group in failed:
        jobs = sorted(group.jobs, key=str) if group.is_group() else [group]
        for job in sorted(jobs, key=lambda own: not bad_input_in(own.log[0]) if own.log else True):
            if not ((sample := job.wildcards.get("sample")) and job.log):
                return None
            usual = f"Its job {job.rule.name} failed. The log is {job.log[0]}."
            causes.setdefault(sample, bad_input_in(job.log[0]) or usual)
    waiting = list(unfinished)
    is_due = any(job.rule.name == "report" for job in waiting)
    is_rest_done = {job.wildcards.get("sample") for job in waiting} <= {None, *causes}
    return causes if causes and is_due and is_rest_done else None


def bad_input_in(log: str | Path) -> str | None:
    """The message with which a job's log ends, if bad input ended the job."""
    if not Path(log).is_file():
        return None
    *_, last = Path(log).read_text(encoding="utf-8", errors="replace").splitlines() or [""]
    return last.removeprefix(ERROR_PREFIX) if last.startswith(ERROR_PREFIX) else None
