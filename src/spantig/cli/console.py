"""The library's log on the console: warnings as lines, and progress as a spinner on a terminal.

A long run also lists its steps, with or without a terminal.
"""

import logging
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from spantig.base.errors import WARNING_PREFIX
from spantig.base.wording import duration

# Seconds, from which a run is long.
_LONG_RUN = 10


class _Handler(logging.Handler):
    def __init__(self, *, quiet: bool) -> None:
        super().__init__()
        self._quiet, self._began = quiet, time.monotonic()
        self._unlisted: list[str] = []
        self._doing, self._finish = "Starting", 0.0

    def status(self) -> str:
        return self._doing + self._time_left()

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            print(f"{WARNING_PREFIX}{record.getMessage()}", file=sys.stderr)
            return
        if hasattr(record, "time_left"):
            self._finish = time.monotonic() + record.time_left if record.time_left else 0
        spent = time.monotonic() - self._began
        if not getattr(record, "is_outcome", False):
            self._doing = record.getMessage()
        elif not self._quiet:
            clock = f"{spent // 3600:.0f}:{spent // 60 % 60:02.0f}:{spent % 60 // 1:02.0f}"
            self._unlisted.append(f"{clock} {record.getMessage()}{self._time_left()}")
        if self._unlisted and (spent >= _LONG_RUN or getattr(record, "is_resumed", False)):
            print(*self._unlisted, sep="\n", file=sys.stderr, flush=True)
            self._unlisted.clear()

    def _time_left(self) -> str:
        left = self._finish - time.monotonic()
        return f" (about {duration(left)} left)" if left >= 1 else ""


@contextmanager
def messages(*, quiet: bool) -> Iterator[None]:
    logger, handler = logging.getLogger("spantig"), _Handler(quiet=quiet)
    with ExitStack() as stack:
        if sys.stderr.isatty() and not quiet:
            _start_spinner(stack, handler.status)
        stack.callback(logger.setLevel, logger.level)
        stack.callback(logger.removeHandler, handler)
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
        yield


def show(lines: list[str]) -> None:
    if lines:
        # A path need not be valid in the terminal's encoding.
        encoding = sys.stdout.encoding or "utf-8"
        text = "\n".join(lines).encode(encoding, "backslashreplace").decode(encoding)
        try:
            print(text, flush=True)
        except BrokenPipeError:  # `head` has seen enough. Python would flush again at its exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _start_spinner(stack: ExitStack, status: Callable[[], str]) -> None:
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner = Spinner("dots", style="status.spinner")

    def current() -> Spinner:
        spinner.update(text=Text(status()))
        return spinner

    console = Console(stderr=True)
    stack.enter_context(
        Live(console=console, get_renderable=current, refresh_per_second=12.5, transient=True)
    )
