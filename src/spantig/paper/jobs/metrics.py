"""Xie (2019), chapter 2: PDR beside other metrics, on several assemblies of three genomes."""

from collections.abc import Iterator

from spantig.paper.jobs.plan import (
    LEFT_OUT,
    NOT_RUN,
    PREFIX,
    SHORT_READS,
    YOURS,
    Material,
    Plan,
    Source,
)
from spantig.project.model import GIVEN, PAIRS, GivenAssembly, ReadSet
from spantig.project.names import folder_for

_PUBLISHED = {
    "yeast": ("upperbound", "canu", "falcon", "flye", "masurca", "miniasm"),
    "worm": ("upperbound", "canu", "falcon", "flye", "masurca", "miniasm"),
    "human": ("upperbound", "canu", "flye"),
}
_CUT_FROM = {"yeast": "three_chromosomes", "worm": "worm", "human": "hc19"}
_PLATFORM, _LONG = "nanopore-hq", "long"
_LONG_READS = {
    **{"read_length": 8000, "n50": 11_000, "coverage": 15},
    **{f"{kind}_rate": 0.01 for kind in ("substitution", "insertion", "deletion")},
}

# An assembly's name, its source, the folders of its read set and assembler, and its own path.
_Assembly = tuple[str, Source, tuple[str, str], str]


def plan_metrics(plan: Plan) -> None:
    for name, published in _PUBLISHED.items():
        given = plan.section["assemblies"].get(name)
        genome = plan.genome(name) if given else _stand_in(plan, name)
        assemblies = list((_given if given else _assembled)(plan, name, genome))
        for title, source, run, path in assemblies:
            key = {"genome": name, "assembler": title}
            sample, inputs = PREFIX + name, {"reference": genome.path, "assembly": path}
            plan.add("metrics", key, source, **plan.measures(sample, *run, tools=("quast",)))
            if name != "human":
                sums = plan.task(f"sums-{name}-{run[1]}", "pdr_sums", inputs)
                plan.add("pdr_sums", key, source, sums=sums)
            if name == "yeast":
                sizes = plan.scale.block_sizes
                blocks = plan.task(f"blocks-{run[1]}", "block_sizes", inputs, sizes=sizes)
                plan.add("block_sizes", key, source, blocks=blocks)
        note = f"QUAST-LG's assembly has no accession. Give it under paper.assemblies.{name}."
        for title in sorted(set(published) - {assembly[0] for assembly in assemblies}):
            other = ("metrics", "chimpanzee") if name == "human" else ("pdr_sums", name)
            for study, reference in (("metrics", name), other):
                plan.add(study, {"genome": reference, "assembler": title}, Source(NOT_RUN, note))
        if name == "human":
            _by_a_relative(plan, genome, assemblies, is_whole=bool(given))


def _stand_in(plan: Plan, name: str) -> Material:
    whole = plan.genome(name if plan.scale.downloads and name != "human" else _CUT_FROM[name])
    if name not in plan.scale.pdr_sets or not whole.path:
        return Material("", LEFT_OUT if whole.path else whole.source)
    length = plan.scale.stand_in_length
    genome = plan.made(f"{name}-part", "starts", {"genome": whole.path}, length=length)
    which = "The genome is yeast's I, III and VI. " * (name == "yeast" and not plan.scale.downloads)
    note = f"{which}Each record is cut to {length:,} bases, and assembled from simulated reads."
    return Material(genome, whole.source.as_stand_in(note))


def _given(plan: Plan, name: str, genome: Material) -> Iterator[_Assembly]:
    files = {key.casefold(): path for key, path in plan.section["assemblies"][name].items()}
    assemblies = {folder_for(title): GivenAssembly(title, path) for title, path in files.items()}
    plan.sample(name, genome.path, assemblies=assemblies)
    source = Source(YOURS, genome.source.note) if genome.path else genome.source
    return (
        (assembly.name, source, (GIVEN, key), assembly.file) for key, assembly in assemblies.items()
    )


def _assembled(plan: Plan, name: str, genome: Material) -> Iterator[_Assembly]:
    fields = plan.with_pairs(name, SHORT_READS)
    simulation = _LONG_READS | {"seed": plan.seed}
    fields["read_sets"][_LONG] = ReadSet("long reads", _PLATFORM, simulation=simulation)
    sample = plan.sample(name, genome.path, **fields)
    long = ("spantig", *plan.scale.long_read_peers, *plan.own_assemblers(_PLATFORM))
    paired = (*["abyss"][: len(plan.scale.long_read_peers)], *plan.own_assemblers(PAIRS))
    for assembler, reads in (dict.fromkeys(long, _LONG) | dict.fromkeys(paired, PAIRS)).items():
        path = plan.result("assemble", sample, reads, assembler)
        yield assembler, plan.if_installed(assembler, genome.source), (reads, assembler), path


def _by_a_relative(
    plan: Plan, genome: Material, assemblies: list[_Assembly], *, is_whole: bool
) -> None:
    if is_whole:
        reference, its_source = plan.genome("chimpanzee")
    else:
        reference = plan.made("relative", "relative", {"genome": genome.path}, seed=plan.seed)
        note = "The relative is that genome with 1.2% of its bases changed, and rearranged."
        its_source = genome.source.as_stand_in(note)
    given = {run[1]: GivenAssembly(title, path) for title, _, run, path in assemblies}
    sample = plan.sample("chimpanzee", reference, assemblies=given)
    for title, source, run, _ in assemblies:
        origin = source if source.data == NOT_RUN or (is_whole and reference) else its_source
        paths = plan.measures(sample, GIVEN, run[1], tools=("quast",))
        plan.add("metrics", {"genome": "chimpanzee", "assembler": title}, origin, **paths)
