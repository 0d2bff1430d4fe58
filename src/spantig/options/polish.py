"""The options of `polish`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options.checks import Topology
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class PolishOptions(Options):
    topology: Annotated[
        Topology | None,
        Option(
            "the shape of every contig. Reads are mapped across the ends of a circle",
            default_help="the headers say, or the graph, or an assembly_info.txt beside Flye's "
            "assembly.fasta",
        ),
    ] = None
