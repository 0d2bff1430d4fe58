"""The options of `trials`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, get_args

from spantig.options import shared
from spantig.options.checks import ExactAlgorithm, TriedAlgorithm, check_depth
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class TrialsOptions(Options):
    read_length: shared.ReadLength = None
    n50: shared.ReadN50 = None
    lengths_from: shared.LengthsFrom = None
    algorithms: Annotated[
        Sequence[TriedAlgorithm],
        Option(
            "an assembly algorithm to try",
            flag="--algorithm",
            default_help="the four for exact reads, or xphased with --error-rate",
        ),
    ] = get_args(ExactAlgorithm)
    coverage: Annotated[
        Sequence[float],
        Option("a mean depth at which to try each algorithm", "C", check=check_depth),
    ] = ()
    depth_factor: Annotated[
        Sequence[float],
        Option(
            "try each algorithm at F times the depth that `spantig plan` gives for it",
            "F",
            (0.001, 1000),
            default_help="1, unless --coverage is given",
        ),
    ] = ()
    replicates: Annotated[
        int, Option("the number of read sets to simulate at each depth", "N", (1, 1_000_000))
    ] = 100
    success: shared.Success = 0.99
    error_rate: shared.ErrorRate = 0.0
    gradient: shared.Gradient = 1.5
    strands: shared.ReadStrands = "both"
    topology: shared.GenomeTopology = None
    seed: Annotated[
        int, Option("the random seed of the first read set; the next has N + 1", "N", (0, 2**63))
    ] = 1
