"""What the workflow's scripts share."""

import logging
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

from spantig.base.errors import ERROR_PREFIX, InputError, SpantigError
from spantig.base.wording import duration
from spantig.formats.results import FAILURE, UNFINISHED, staged
from spantig.pairs.library import PairLibrary


class Job(Protocol):
    """The part of a script's `snakemake` that is used here."""

    log: list[str]
    output: Iterable[str]


class _WithTimeLeft(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        left = getattr(record, "time_left", None)
        return super().format(record) + (f" (about {duration(left)} left)" if left else "")


@contextmanager
def running(job: Job) -> Iterator[None]:
    """Send the stage's messages to the job's log, and show bad input without a traceback."""
    _clear_leftovers(job)
    logger = logging.getLogger("spantig")
    handler = logging.FileHandler(job.log[0], "w", encoding="utf-8", errors="backslashreplace")
    handler.setFormatter(_WithTimeLeft("%(asctime)s %(levelname)s %(message)s"))
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
        logger.info("CPU time: %.1f s", sum(os.times()[:4]))
    except SpantigError as error:
        # A project spells the option --read-length as read_length.
        message = re.sub(r"(?<= )--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), str(error))
        for stream in (handler.stream, sys.stderr):
            print(f"{ERROR_PREFIX}{message}", file=stream)
        raise SystemExit(2) from None
    except Exception:
        logger.exception("The job failed.")
        raise
    finally:
        logger.removeHandler(handler)
        handler.close()


@contextmanager
def failure_recorded(output: Path, unnamed: Sequence[str] = ()) -> Iterator[None]:
    """Bad input becomes the folder's result. The cause names its file, unless that is `unnamed`.

    Only the log has the whole path, which would crowd a table.
    """
    try:
        yield
    except InputError as error:
        logging.getLogger(__name__).warning("%s", error)
        cause = str(InputError(Path(*Path(error.path).parts[-2:]), error.problem, error.line))
        if error.path == ", ".join(unnamed):
            cause = f"{error.problem[0].upper()}{error.problem[1:]}."
        with staged(output) as folder:
            (folder / FAILURE).write_text(f"{cause}\n", encoding="utf-8", errors="backslashreplace")


def pair_libraries(files: Iterable[str], inserts: Iterable[Mapping[str, Any]]) -> list[PairLibrary]:
    """From the workflow's interleaved copies."""
    return [PairLibrary(file, **own) for file, own in zip(files, inserts, strict=True)]


def _clear_leftovers(job: Job) -> None:
    """Remove what a killed run of this job left. No two jobs write into one folder."""
    for folder in {Path(path).parent for path in job.output}:
        for leftover in folder.glob(f"{UNFINISHED}*"):
            shutil.rmtree(leftover, ignore_errors=True)
