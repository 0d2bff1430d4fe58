"""Sending what Snakemake and its jobs print to a file, in place of the screen."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryFile
from typing import Self

_STDOUT, _STDERR = 1, 2


class Capture:
    """Standard error is held back until jobs start, and then both streams go to the log.

    Until then standard output is left alone, since it has the answer of a dry run or of --dag.
    """

    def __enter__(self) -> Self:
        self._saved = {own: os.dup(own) for own in (_STDOUT, _STDERR)}
        self._held = TemporaryFile()
        self.screen = open(
            self._saved[_STDERR], "w", buffering=1, errors="backslashreplace", closefd=False
        )
        _redirect(self._held.fileno(), _STDERR)
        return self

    def __exit__(self, *error: object) -> None:
        self.screen.close()
        for stream, saved in self._saved.items():
            _redirect(saved, stream)
            os.close(saved)
        self._held.close()

    def held(self) -> str:
        sys.stderr.flush()
        size = os.fstat(self._held.fileno()).st_size
        return os.pread(self._held.fileno(), size, 0).decode(errors="replace")

    def go_on_in(self, log: Path) -> None:
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text(self.held(), encoding="utf-8")
        with log.open("ab") as file:
            for stream in self._saved:
                _redirect(file.fileno(), stream)


def _redirect(target: int, stream: int) -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    os.dup2(target, stream)
