"""The library's log on the console: warnings as lines, and progress as a spinner on a terminal."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager


class _Handler(logging.Handler):
    def __init__(self, show_progress: Callable[[str], None] | None) -> None:
        super().__init__()
        self._show_progress = show_progress

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            print(f"spantig: warning: {record.getMessage()}", file=sys.stderr)
        elif self._show_progress:
            self._show_progress(record.getMessage())


@contextmanager
def messages(*, quiet: bool) -> Iterator[None]:
    logger = logging.getLogger("spantig")
    with ExitStack() as stack:
        handler = _Handler(_start_spinner(stack) if sys.stderr.isatty() and not quiet else None)
        stack.callback(logger.setLevel, logger.level)
        stack.callback(logger.removeHandler, handler)
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
        yield


def _start_spinner(stack: ExitStack) -> Callable[[str], None]:
    from rich.console import Console
    from rich.text import Text

    status = stack.enter_context(Console(stderr=True).status("Starting"))
    return lambda message: status.update(Text(message))
