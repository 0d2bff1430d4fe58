"""The steps of a long run: what each did, how long the rest will take, and where to go on from."""

import logging
import time
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeVar

logger = logging.getLogger(__name__)

Result = TypeVar("Result")
# Before so much of a run is done, its pace says little.
_MIN_MEASURED_SHARE = 0.02


class Store(Protocol):
    def load(self, name: str) -> Any: ...  # noqa: ANN401
    def save(self, name: str, result: object) -> None: ...


class Journal:
    """With no plan it only does the work, as for a small assembly inside a step of a large one.

    Its log records have `time_left`, in seconds or None; `is_outcome` if a step has ended; and
    `is_resumed` if that was in an earlier run.
    """

    def __init__(self, plan: Mapping[str, float] | None = None, store: Store | None = None) -> None:
        """`plan` has each step's usual share of the time, in order."""
        self._plan, self._store = plan or {}, store
        self._spent, self._measured = 0.0, 0.0
        self.outcomes: list[str] = []

    def step(
        self, title: str, work: Callable[[], Result], outcome: Callable[[Result], str]
    ) -> Result:
        """Steps must come in the same order in each run of the same input."""
        if not self._plan:
            return work()
        name, began = str(len(self.outcomes)), time.monotonic()
        try:
            result: Result = self._load(name)
            note = " This is from an earlier run."
        except KeyError:
            logger.info("%s", title, extra={"time_left": self._time_left(title)})
            result, note = work(), ""
            if self._store:
                self._store.save(name, result)
            self._spent += time.monotonic() - began
            self._measured += self._plan[title]
        self.outcomes.append(f"{title}: {outcome(result)}.")
        extra = {
            "time_left": self._time_left(title, is_done=True),
            "is_outcome": True,
            "is_resumed": bool(note),
        }
        logger.info("%s%s", self.outcomes[-1], note, extra=extra)
        return result

    def note(self, outcome: str) -> None:
        """Of work that every run does anew."""
        self.outcomes.append(outcome)
        logger.info("%s", outcome, extra={"is_outcome": True})

    def _load(self, name: str) -> Any:  # noqa: ANN401
        if not self._store:
            raise KeyError(name)
        return self._store.load(name)

    def _time_left(self, title: str, *, is_done: bool = False) -> float | None:
        rest = sum(list(self._plan.values())[list(self._plan).index(title) + is_done :])
        is_known = rest and self._measured >= _MIN_MEASURED_SHARE
        return self._spent / self._measured * rest if is_known else None
