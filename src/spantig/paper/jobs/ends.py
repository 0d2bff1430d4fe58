"""Bresler (2014), chapter 2 and appendix A: the ends of yeast's chromosomes."""

from dataclasses import replace
from typing import Any

from spantig.paper.jobs.plan import LEFT_OUT, NOT_RUN, PREFIX, Material, Plan, Source
from spantig.paper.jobs.scales import PAIRED_PEERS
from spantig.project.model import OF_EXTENSION, PAIRS, GivenAssembly

END_LENGTH, SEED_LENGTH = 40_000, 500


def _recipe(*values: float, **others: object) -> dict[str, Any]:
    keys = "read_length", "coverage", "insert_size", "insert_sd", "error_rate"
    return dict(zip(keys, values, strict=True)) | others


# The thesis gives no error rate for its 101-base reads.
RECIPES = {
    "short101": _recipe(101, 100, 400, 75, 0.01),
    "short50": _recipe(50, 100, 400, 75, 0.012),
    "long101": _recipe(101, 20, 10_000, 1000, 0.01, orientation="outward"),
    "long50": _recipe(50, 20, 10_000, 1000, 0.012, orientation="outward"),
    "middle101": _recipe(101, 40, 2200, 500, 0.01, orientation="outward"),
    "middle50": _recipe(50, 20, 2200, 800, 0.012, orientation="outward"),
    "sanger": _recipe(593, 6.5, 5000, 1000, 0.001, error_rise=1, length_sd=150),
    "lox_short": _recipe(50, 120, 220, 50, 0.012),
    "lox_long": _recipe(50, 40, 2300, 700, 0.012, orientation="outward"),
}
DATA_SETS = {
    "D1": ("short101", "long101"),
    "D2": ("short50", "long50"),
    "D3": ("lox_short", "lox_long"),
    "D4": ("short50", "middle50"),
    "D5": ("short101", "middle101"),
    "D6": ("short50", "sanger"),
    "D7": ("short101", "sanger"),
}
_LACKED = Source(NOT_RUN, "The workflow lacks this assembler.")
_TOO_SHORT = Source(NOT_RUN, "SGA is for reads of 100 bases or more.")


def plan_ends(plan: Plan) -> None:
    scale, yeast = plan.scale, plan.genome("yeast")
    some = plan.genome("three_chromosomes")
    note = "The ends are those of chromosomes I, III and VI."
    count, shared = (
        (32, yeast) if scale.downloads else (6, Material(some.path, some.source.as_stand_in(note)))
    )
    for data in DATA_SETS:
        if not scale.downloads:
            wanted = data in scale.whole_end_sets or not yeast.path
            _data_set(plan, data, 32, yeast if wanted else Material("", LEFT_OUT), ())
        peers = (*PAIRED_PEERS, *plan.own_assemblers(PAIRS))
        wanted = data in scale.end_sets
        _data_set(plan, data, count, shared if wanted else Material("", LEFT_OUT), peers)
        for name in ("allpaths", *(["celera"] if "sanger" in DATA_SETS[data] else [])):
            plan.add("ends", {"reads": data, "ends": 32, "assembler": name}, _LACKED)


def _data_set(plan: Plan, data: str, count: int, genome: Material, peers: tuple[str, ...]) -> None:
    name, key, source = f"{count}-ends-{data}", {"reads": data, "ends": count}, genome.source
    if data == "D3":
        source = source.as_stand_in("The thesis gives no accession, so reads like these are drawn.")
    ends = (
        plan.made(f"{count}-ends", "chromosome_ends", {"genome": genome.path}, length=END_LENGTH)
        if genome.path
        else ""
    )
    seeds = ends and plan.made(f"{count}-seeds", "starts", {"genome": ends}, length=SEED_LENGTH)
    fields = plan.with_pairs(name, {library: RECIPES[library] for library in DATA_SETS[data]})
    is_short = RECIPES[DATA_SETS[data][0]]["read_length"] < 100
    options = {
        "abyss": [f"k={31 if is_short else 64}"],
        "soapdenovo2": ["-K", "31" if is_short else "77"],
    }
    reads = replace(fields["read_sets"][PAIRS], options=options)
    sizes = plan.scale.kmer_sizes if data == "D1" and peers else ()
    by_size = {f"K{k}": replace(reads, options={"soapdenovo2": ["-K", str(k)]}) for k in sizes}
    grown = plan.result("extend", PREFIX + name)
    sample = plan.sample(
        name,
        ends,
        seeds=seeds,
        max_length=END_LENGTH,
        libraries=fields["libraries"],
        read_sets={PAIRS: reads, **by_size},
        improved={OF_EXTENSION: {"extended": GivenAssembly("seeds", grown)}},
    )

    def add(study: str, labels: dict[str, Any], origin: Source, *run: str) -> None:
        job = ("extend", sample) if run[0] == OF_EXTENSION else ("assemble", sample, *run)
        paths = {"assembly": plan.result(*job), "nucmer": plan.result("nucmer", sample, *run)}
        plan.add(
            study, key | labels, origin, plan.result("logs", *job) + ".log", ends=ends, **paths
        )

    add("ends", {"assembler": "spantig"}, source, OF_EXTENSION, "extended")
    for peer in dict.fromkeys(peers):
        chosen = data in plan.scale.peers.get(peer, ()) or peer in plan.own_assemblers(PAIRS)
        origin = _TOO_SHORT if peer == "sga" and is_short else source if chosen else LEFT_OUT
        add("ends", {"assembler": peer}, plan.if_installed(peer, origin), PAIRS, peer)
    for k in sizes:
        add(
            "kmer_sizes", {"k": k}, plan.if_installed("soapdenovo2", source), f"K{k}", "soapdenovo2"
        )
