"""Xie (2019), chapter 3: three drafts, and the crosses that refine them."""

from collections.abc import Iterable, Mapping
from typing import Any

from spantig.paper.jobs.plan import (
    LEFT_OUT,
    NOT_RUN,
    PAPERS,
    PREFIX,
    SHORT_READS,
    STAND_IN,
    Material,
    Plan,
    Source,
    scale_of,
)
from spantig.project.crosses import progeny_names
from spantig.project.model import (
    OF_CROSS,
    PAIRS,
    GivenAssembly,
    Library,
    Progeny,
    ReadSet,
    Simulation,
)

# The runs of each progeny, from Tables 3.1 and 3.2. The text counts 31 plants, but the table gives
# its last two runs one BioSample, SAMN01797659.
_THALIANA_RUNS = [
    *((run,) for run in (611079, 611084, 611085, *range(611092, 611118))),
    (611118, 616982),
]
_VELUTIPES_RUNS = [(run,) for run in range(7962694, 7962722)]
# Of the parent's two Illumina runs, the later is taken for its Hi-C.
_PARENT_PACBIO, _PARENT_ILLUMINA = "SRR7963008", "SRR7963007"
_HI_C = {"velutipes_pacbio": ("salsa", "3d-dna"), "velutipes_illumina": ("salsa",)}
_LONG = "long"
_LONG_READS = {"read_length": 3000, "coverage": 10, "substitution_rate": 0.01}


def simulated_crosses(section: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """As the config's `crosses`, under names that it cannot have."""
    count = scale_of(section).progeny
    crosses: dict[str, dict[str, Any]] = {
        "_f2": {"progeny": count, "coverage": 10, "design": "f2", "misjoins": 2},
        "_spores": {"progeny": count, "coverage": 3},
    }
    return crosses if count else {}


def plan_crosses(plan: Plan) -> None:
    if plan.scale.downloads:
        _published_crosses(plan)
    elif plan.scale.progeny:
        _stand_ins(plan)
    else:
        for name in ("thaliana", *_HI_C):
            _refined(plan, name, Material("", LEFT_OUT), "", {})
    for name, scaffolders in _HI_C.items():
        for scaffolder in scaffolders:
            lacked = Source(NOT_RUN, "The workflow lacks the Hi-C scaffolders.")
            plan.add("crosses", {"cross": name, "assembly": scaffolder}, lacked)


def _stand_ins(plan: Plan) -> None:
    genome = plan.genome("three_chromosomes").path

    def crossed(sample: str, cross: str) -> dict[str, Any]:
        folder = plan.result("cross", PREFIX + sample, cross)
        progeny = {
            name: Progeny(name, Library(name, [[f"{folder}/{name}.fastq.gz"]], True), None)
            for name in progeny_names(plan.scale.progeny)
        }
        return {"progeny": progeny, "cross": Simulation(folder, [])}

    def source(progeny: str, draft: str) -> Source:
        note = f"Yeast I, III and VI are crossed for {plan.scale.progeny} {progeny}. {draft}"
        return Source(STAND_IN, note)

    f2, spores = crossed("thaliana", "_f2"), crossed("velutipes_pacbio", "_spores")
    cut = source("F2 at 10x", "The draft is cut at random, and has two misjoins.")
    _refined(plan, "thaliana", Material(genome, cut), f"{f2['cross'].folder}/draft.fasta", f2)

    fields = plan.with_pairs("parent", SHORT_READS)
    simulation = _LONG_READS | {"seed": plan.seed}
    fields["read_sets"][_LONG] = ReadSet("long reads", "nanopore-hq", simulation=simulation)
    parent = plan.sample("parent", genome, **fields)
    for name, reads, assembler, note in (
        ("velutipes_pacbio", _LONG, "spantig", "The draft is spantig's, from 3 kb reads at 10x."),
        ("velutipes_illumina", PAIRS, "spades", "The draft is SPAdes's, from pairs at 25x."),
    ):
        origin = plan.if_installed(assembler, source("spores at 3x", note))
        _refined(
            plan, name, Material(genome, origin), _draft(plan, parent, reads, assembler), spores
        )


def _published_crosses(plan: Plan) -> None:
    def library(*runs: str, paired: bool = True) -> Library:
        files = [[plan.result("download_runs", f"{run}.fastq.gz")] for run in runs]
        return Library(runs[0], files, paired)

    def crossed(progeny: Iterable[tuple[int, ...]]) -> dict[str, Any]:
        libraries = (library(*(f"SRR{run}" for run in runs)) for runs in progeny)
        return {"progeny": {own.name: Progeny(own.name, own, None) for own in libraries}}

    genome, draft = plan.genome("thaliana"), plan.genome("thaliana_draft")
    if not draft.path:
        cut = plan.made("thaliana-cut", "cut_draft", {"genome": genome.path}, seed=plan.seed)
        note = "The draft is the reference, cut and misjoined. Give paper.genomes.thaliana_draft."
        draft = Material(cut, genome.source.as_stand_in(note))
    _refined(
        plan, "thaliana", Material(genome.path, draft.source), draft.path, crossed(_THALIANA_RUNS)
    )

    libraries = {_LONG: library(_PARENT_PACBIO, paired=False), "short": library(_PARENT_ILLUMINA)}
    read_sets = {
        _LONG: ReadSet("long reads", "pacbio-clr", [_LONG]),
        PAIRS: ReadSet("paired reads", PAIRS, ["short"]),
    }
    parent = plan.sample("parent", None, libraries=libraries, read_sets=read_sets)
    pacbio, illumina = _draft(plan, parent, _LONG, "flye"), _draft(plan, parent, PAIRS, "spades")
    source = plan.if_installed("flye", Source(PAPERS, "Flye makes the PacBio draft, for Canu."))
    spores, reference = crossed(_VELUTIPES_RUNS), plan.genome("velutipes").path
    _refined(plan, "velutipes_pacbio", Material(reference, source), pacbio, spores)
    source = plan.if_installed("spades", source)
    _refined(plan, "velutipes_illumina", Material(pacbio, source), illumina, spores)


def _draft(plan: Plan, *run: str) -> str:
    return plan.made(f"draft-{run[-1]}", "contigs", {"assembly": plan.result("assemble", *run)})


def _refined(
    plan: Plan, name: str, reference: Material, draft: str, cross: Mapping[str, Any]
) -> None:
    refined, source = plan.result("refine", PREFIX + name), reference.source
    stages = {"draft": GivenAssembly("draft", draft), "refined": GivenAssembly("refined", refined)}
    sample = plan.sample(name, reference.path, draft=draft, improved={OF_CROSS: stages}, **cross)
    for stage in stages:
        paths = plan.measures(sample, OF_CROSS, stage, tools=("quast",))
        plan.add("crosses", {"cross": name, "assembly": stage}, source, **paths)
    if name != "thaliana":
        plan.add("merges", {"cross": name}, source, draft=draft, refined=refined)
        return
    progeny = plan.samples[sample].progeny
    alignments = {child: plan.result("progeny", sample, "alignments", child) for child in progeny}
    logs, sweeps = plan.result("logs", "refine_point", sample), plan.result("refine_sweeps", sample)
    plan.add("sweeps", {}, source, logs, sweeps=sweeps, **alignments)
