"""The errors that a user can put right. Each message gives the cause, then the remedy."""

from os import PathLike, fspath

ERROR_PREFIX, WARNING_PREFIX = "spantig: error: ", "spantig: warning: "
# The report knows a sample that is too thin by these words.
TOO_FEW_OVERLAPS = "too few of the reads overlap to build a contig"


class SpantigError(Exception):
    """Wrong usage or bad input. The command prints the message and exits with status 2."""


class UsageError(SpantigError, ValueError):
    """An option has a value that cannot work."""


class InputError(SpantigError):
    """A file cannot be used. `line` is None where the fault has no one place."""

    def __init__(self, path: str | PathLike[str], problem: str, line: int | None = None) -> None:
        super().__init__(path, problem, line)
        self.path = fspath(path)
        self.problem = problem
        self.line = line

    def __str__(self) -> str:
        place = self.path if self.line is None else f"{self.path}, line {self.line}"
        return f"{place}: {self.problem}."


class NoSequenceError(InputError):
    """A file is whole, but empty. Among others, it is skipped."""
