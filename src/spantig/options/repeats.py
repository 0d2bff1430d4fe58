"""The options of `repeats`."""

from dataclasses import dataclass

from spantig.options import shared
from spantig.options.declaration import Options


@dataclass(frozen=True, kw_only=True)
class RepeatsOptions(Options):
    strands: shared.ReadStrands = "both"
    topology: shared.GenomeTopology = None
