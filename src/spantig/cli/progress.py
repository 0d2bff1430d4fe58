"""What `spantig run` shows in place of Snakemake's log: a bar, and a line for each sample."""

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from spantig.base.errors import ERROR_PREFIX, WARNING_PREFIX
from spantig.project.capture import Capture
from spantig.project.schedule import Schedule, listeners


class Watcher(logging.Filter):
    """A filter, since Snakemake clears its logger's handlers."""

    def __init__(self, capture: Capture, *, quiet: bool) -> None:
        super().__init__()
        self.log: Path | None = None  # once jobs have started
        self.is_interrupted = False  # which Snakemake reports as it does a failure
        self._capture, self._quiet = capture, quiet
        self._waiting: Counter[str] = Counter()
        self._console = Console(file=capture.screen)
        columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn()
        self.bar = Progress(
            *columns,
            TimeElapsedColumn(),
            console=self._console,
            transient=True,
            refresh_per_second=4,
            redirect_stdout=False,
            redirect_stderr=False,
            disable=quiet or not capture.screen.isatty(),
        )
        self._jobs = self.bar.add_task("Jobs")

    def start(self, schedule: Schedule) -> None:
        self.show_warnings()
        self._schedule, self.log = schedule, schedule.results / "logs/snakemake.log"
        self._capture.go_on_in(self.log)
        if schedule.is_for_report:
            known = schedule.project["samples"]
            self._waiting.update(own for own in schedule.samples.values() if own and own in known)
        self.bar.reset(self._jobs, total=len(schedule.samples))
        self.bar.start()

    def filter(self, record: logging.LogRecord) -> bool:
        self.is_interrupted |= "on user request" in str(record.msg)
        event = str(getattr(record, "event", ""))
        if self.log and event == "job_finished":
            self.bar.advance(self._jobs)
            folder = self._schedule.samples.get(record.__dict__["job_id"])
            if folder and folder in self._waiting:
                self._waiting[folder] -= 1
                if not self._waiting[folder] and not self._quiet:
                    self._show_sample(folder)
        return True

    def show_warnings(self) -> None:
        for line in self._capture.held().splitlines():
            if line.startswith(WARNING_PREFIX):
                self._print(line)

    def show_all(self) -> None:
        """Of a run that started no job. The project's own faults need nothing before them."""
        held = self._capture.held()
        self._capture.screen.write(held[max(0, held.find(ERROR_PREFIX)) :])

    def _show_sample(self, folder: str) -> None:
        from spantig.report.findings import gather
        from spantig.report.overview import row_of

        project, total = self._schedule.project, len(self._waiting)
        done = f"[{total - len(+self._waiting):>{len(str(total))}}/{total}]"
        # A result that cannot be read is the report's to complain of, and must not stop the jobs.
        with suppress(OSError, ValueError, LookupError):
            sample = project["samples"][folder]
            found = gather(self._schedule.results, folder, sample, project["settings"])
            self._print(f"{done} {row_of(found).line}")

    def _print(self, line: str) -> None:
        self._console.out(line, highlight=False)


@contextmanager
def watching(*, quiet: bool) -> Iterator[Watcher]:
    logger = logging.getLogger("snakemake.logging")
    with Capture() as capture, ExitStack() as stack:
        watcher = Watcher(capture, quiet=quiet)
        stack.callback(watcher.bar.stop)
        listeners.append(watcher.start)
        stack.callback(listeners.remove, watcher.start)
        logger.addFilter(watcher)
        stack.callback(logger.removeFilter, watcher)
        yield watcher
