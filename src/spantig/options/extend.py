"""The options of `extend`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import Direction
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class ExtendOptions(Options):
    max_length: Annotated[
        int | None,
        Option(
            "stop growing a sequence when it has N bases, its seed included",
            "N",
            (1, shared.MAX_LENGTH),
            default_help="no limit, but growth stops inside another seed",
        ),
    ] = None
    direction: Annotated[
        Direction, Option("the end of each seed to grow; right is the 3' end as the file has it")
    ] = "right"
