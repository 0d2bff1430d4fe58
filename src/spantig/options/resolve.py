"""The options of `resolve`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class ResolveOptions(Options):
    work_limit: Annotated[
        float,
        Option(
            "search X times as long as usual before leaving a tangle of repeats unresolved",
            "X",
            (0, 1_000_000),
        ),
    ] = 1.0
