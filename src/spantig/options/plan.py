"""The options of `plan`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import check_depth
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class PlanOptions(Options):
    read_length: shared.ReadLength = None
    n50: shared.ReadN50 = None
    lengths_from: shared.LengthsFrom = None
    success: shared.Success = 0.99
    coverage: Annotated[
        float | None,
        Option("also give the chance of success at this mean depth", "C", check=check_depth),
    ] = None
    error_rate: Annotated[
        float, Option("the share of the reads' bases that are wrong, as 0.01 for 1%", "P", (0, 0.2))
    ] = 0.0
    strands: shared.ReadStrands = "both"
    topology: shared.GenomeTopology = None
