"""The options of `simulate pairs`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import Orientation
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class PairsOptions(Options):
    read_length: Annotated[int, Option("the length of each read, in bases", "L", (1, 100_000))]
    coverage: shared.Coverage
    insert_size: Annotated[
        float, Option("the mean length of a fragment in bases, both reads included", "N")
    ]
    insert_sd: Annotated[
        float | None,
        Option(
            "the standard deviation of the fragments' lengths, in bases",
            "N",
            default_help="a tenth of their mean",
        ),
    ] = None
    orientation: Annotated[
        Orientation,
        Option(
            "whether mates face each other, as in a paired-end library, or away, as in a mate-pair "
            "library"
        ),
    ] = "inward"
    error_rate: Annotated[
        float, Option("the share of the reads' bases that are wrong", "P", (0, 0.1))
    ] = 0.005
    error_rise: Annotated[
        float,
        Option(
            "how many times likelier an error is at a read's last base than at its first",
            "R",
            (1, 100),
        ),
    ] = 10.0
    length_sd: Annotated[
        float, Option("the standard deviation of the reads' lengths, in bases", "N")
    ] = 0.0
    topology: shared.GenomeTopology = None
    seed: shared.Seed = 1
