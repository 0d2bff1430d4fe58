"""The options of `plan`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import check_depth
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class PlanOptions(Options):
    genome_size: Annotated[
        int | None,
        Option(
            "plan for a genome of N bases whose sequence is not known, in place of GENOME",
            "N",
            (100, shared.MAX_LENGTH),
        ),
    ] = None
    read_length: shared.ReadLength = None
    n50: shared.ReadN50 = None
    lengths_from: shared.LengthsFrom = None
    success: shared.Success = 0.99
    coverage: Annotated[
        float | None,
        Option("also give the chance of success at this mean depth", "C", check=check_depth),
    ] = None
    error_rate: shared.ErrorRate = 0.0
    gradient: shared.Gradient = 1.5
    strands: shared.ReadStrands = "both"
    topology: shared.GenomeTopology = None
