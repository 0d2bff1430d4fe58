"""A library of pairs as the user gives it."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import fspath

from spantig.options.checks import Orientation, StrPath, check_choice, check_range
from spantig.pairs.thresholds import MAX_INSERT, MIN_INSERT


@dataclass(frozen=True)
class PairLibrary:
    """Two mate files, or one that is interleaved. Whatever else is left out is learned.

    An insert includes both reads.
    """

    first: StrPath
    second: StrPath | None = None
    insert_size: float | None = None
    insert_sd: float | None = None
    orientation: Orientation | None = None

    def __post_init__(self) -> None:
        if self.insert_size is not None:
            check_range("--insert-size", self.insert_size, MIN_INSERT, MAX_INSERT)
        if self.insert_sd is not None:
            check_range("--insert-sd", self.insert_sd, 0, self.insert_size or MAX_INSERT)
        if self.orientation is not None:
            check_choice("--orientation", self.orientation, Orientation)

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(fspath(path) for path in (self.first, self.second) if path is not None)


def overrides_of(libraries: Sequence[PairLibrary]) -> dict[str, list[object]]:
    """Each option's value for each library, as a summary records them."""
    options = "insert_size", "insert_sd", "orientation"
    return {option: [getattr(own, option) for own in libraries] for option in options}
