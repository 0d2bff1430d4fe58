"""Bresler (2014), chapter 3: four duplications of the human genome."""

from dataclasses import asdict, dataclass
from typing import Any

from spantig.paper.jobs.plan import (
    LEFT_OUT,
    NOT_RUN,
    PAPERS,
    PREFIX,
    STAND_IN,
    Material,
    Plan,
    Source,
)
from spantig.project.model import OF_GRAPH, PAIRS, GivenAssembly

LIBRARIES: dict[str, dict[str, Any]] = {
    "short": {"read_length": 250, "coverage": 60, "insert_size": 600},
    "long": {"read_length": 101, "coverage": 60, "insert_size": 2000, "orientation": "outward"},
}


@dataclass(frozen=True)
class Region:
    unit: int
    copies: int
    difference: float  # between any two copies
    flank: int
    apart: bool = False  # each copy is on a molecule of its own


STAND_INS = {
    "isolated": Region(1091, 2, 0, 5000, apart=True),
    "tandem1": Region(1113, 2, 0.01, 10_000),
    "tandem2": Region(1055, 2, 0.025, 10_000),
    "nebulin": Region(10_031, 3, 0.006, 110_000),
}
# The flank, and each accession with a start and an end. The thesis names no build, and GRCh37 is
# the one in which nebulin has the length that it gives.
_PLACES = {
    "isolated": (
        5000,
        {"NC_000004.11": (99_801_213, 99_802_294), "NC_000017.10": (47_500_655, 47_501_746)},
    ),
    "tandem1": (10_000, {"NC_000003.11": (197_162_964, 197_164_034)}),
    "tandem2": (10_000, {"NC_000009.11": (35_372_441, 35_373_492)}),
    "nebulin": (0, {"NC_000002.11": (152_341_852, 152_591_001)}),
}
_PEERS = ("spades", "abyss", "sga", "soapdenovo2")
_LACKED = Source(
    NOT_RUN, "The workflow lacks this assembler, or the Discovar contigs that it took."
)


def plan_regions(plan: Plan) -> None:
    for name in STAND_INS:
        genome, source = _region(plan, name)
        best = plan.result("resolve", PREFIX + name, "assembly.fasta")
        improved = {OF_GRAPH: {"best": GivenAssembly("best answer", best)}}
        sample = plan.sample(name, genome, **plan.with_pairs(name, LIBRARIES), improved=improved)
        paths = plan.measures(sample, OF_GRAPH, "best", tools=("nucmer",))
        plan.add("regions", {"region": name, "assembler": "spantig"}, source, **paths)
        for peer in dict.fromkeys((*_PEERS, *plan.own_assemblers(PAIRS))):
            chosen = name in plan.scale.peers.get(peer, ()) or peer in plan.own_assemblers(PAIRS)
            origin = plan.if_installed(peer, source if chosen else LEFT_OUT)
            paths = plan.measures(sample, PAIRS, peer, tools=("nucmer",))
            plan.add("regions", {"region": name, "assembler": peer}, origin, **paths)
        for peer in ("discovar", "allpaths", "sga, scaffolding", "soapdenovo2, scaffolding"):
            plan.add("regions", {"region": name, "assembler": peer}, _LACKED)


def _region(plan: Plan, name: str) -> Material:
    if name not in plan.scale.regions:
        return Material("", LEFT_OUT)
    if plan.scale.downloads:
        flank, places = _PLACES[name]
        spans = [(start - flank, end + flank) for start, end in places.values()]
        genome = plan.made(name, "slices", {"genome": plan.download(*places)}, spans=spans)
        return Material(genome, Source(PAPERS))
    unit, flanks = plan.genome("nebulin_unit"), plan.genome("mhc")
    if missing := [material for material in (unit, flanks) if not material.path]:
        return missing[0]
    inputs = {"unit": unit.path, "flanks": flanks.path}
    genome = plan.made(name, "duplication", inputs, region=asdict(STAND_INS[name]), seed=plan.seed)
    note = "Copies of a part of the nebulin unit lie in flanks from the MHC."
    return Material(genome, Source(STAND_IN, note))
