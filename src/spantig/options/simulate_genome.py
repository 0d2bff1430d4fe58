"""The options of `simulate genome`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import Topology
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class GenomeOptions(Options):
    length: Annotated[
        int, Option("the length of the genome, in bases", "G", (1, shared.MAX_LENGTH))
    ]
    topology: Annotated[Topology, Option("whether the genome is linear or circular")] = "circular"
    seed: shared.Seed = 1
    repeat: Annotated[
        Sequence[int | str],
        Option("plant a repeat that has two copies", "LENGTH", heading="repeats"),
    ] = ()
    interleaved: Annotated[
        Sequence[int | str],
        Option(
            "plant a repeat whose two copies alternate with those of a --repeat, or else of a "
            "second one like it",
            "LENGTH",
        ),
    ] = ()
    triple: Annotated[
        Sequence[int | str], Option("plant a repeat that has three copies", "LENGTH")
    ] = ()
    inverted: Annotated[
        Sequence[int | str],
        Option("plant a repeat whose two copies are on opposite strands", "LENGTH"),
    ] = ()
