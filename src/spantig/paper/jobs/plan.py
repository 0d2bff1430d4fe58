"""What the experiments ask of the workflow, and where each row of a table will come from."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from spantig.formats.bundle import ROOT
from spantig.ncbi.accessions import parse_accessions
from spantig.paper.jobs.genomes import GENOMES
from spantig.paper.jobs.scales import SCALES, Scale
from spantig.project.assemblers import Assembler
from spantig.project.model import PAIRS, Library, ReadSet, Sample
from spantig.project.names import folder_for

PREFIX = "_paper/"  # of a sample's folder. No name of a user's makes it
PAPERS, STAND_IN, YOURS, NOT_RUN = "the paper's", "stand-in", "yours", "not run"
# The pairs from which a stand-in assembly is made.
SHORT_READS = {"short": {"read_length": 150, "coverage": 25, "insert_size": 450}}


class Source(NamedTuple):
    data: str
    note: str = ""

    def as_stand_in(self, note: str) -> "Source":
        if self.data == NOT_RUN:
            return self
        return Source(YOURS if self.data == YOURS else STAND_IN, f"{self.note} {note}".strip())


LEFT_OUT = Source(NOT_RUN, "This scale leaves it out.")


class Material(NamedTuple):
    """`path` is empty if it is not to be had."""

    path: str
    source: Source


class Task(NamedTuple):
    """A function of spantig.paper.experiments.tasks."""

    function: str
    inputs: dict[str, str]
    arguments: dict[str, Any]


@dataclass(frozen=True)
class Entry:
    """One result of a study. `key` tells it from the others, and `log` has its CPU time."""

    study: str
    key: dict[str, Any]
    data: str
    note: str
    paths: dict[str, str]
    log: str = ""


def scale_of(section: Mapping[str, Any]) -> Scale:
    scale = SCALES[section["scale"]]
    return replace(scale, replicates=section["replicates"] or scale.replicates)


@dataclass
class Plan:
    """`section` is the config's `paper`."""

    section: dict[str, Any]
    results: Path
    seed: int
    assemblers: Mapping[str, Assembler]
    is_found: Callable[[str], bool]
    samples: dict[str, Sample] = field(default_factory=dict)
    tasks: dict[str, Task] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)

    @property
    def scale(self) -> Scale:
        return scale_of(self.section)

    def inputs(self) -> list[str]:
        return list(dict.fromkeys(path for entry in self.entries for path in entry.paths.values()))

    def result(self, *parts: str) -> str:
        return str(self.results.joinpath(*parts))

    def add(
        self, study: str, key: dict[str, Any], source: Source, log: str = "", **paths: str
    ) -> None:
        wanted = {} if source.data == NOT_RUN else paths
        self.entries.append(Entry(study, key, *source, wanted, log))

    def task(self, name: str, function: str, inputs: dict[str, str], **arguments: object) -> str:
        """Returns its folder."""
        self.tasks[name] = Task(function, inputs, arguments)
        return self.result("paper_tasks", name)

    def made(self, name: str, function: str, inputs: dict[str, str], **arguments: object) -> str:
        """A task that writes one FASTA file, which is returned."""
        self.tasks[name] = Task(function, inputs, arguments)
        return self.result("paper_genomes", name, "genome.fasta")

    def batches(self, size: int = 10) -> Iterator[list[int]]:
        seeds = list(range(self.seed, self.seed + self.scale.replicates))
        return (seeds[at : at + size] for at in range(0, len(seeds), size))

    def sample(self, name: str, reference: str | None, **fields: Any) -> str:  # noqa: ANN401
        """Returns its folder."""
        blank = Sample(
            name, reference, [], "linear", None, "both", None, None, None, {}, {}, {}, {}
        )
        self.samples[PREFIX + name] = replace(blank, **fields)
        return PREFIX + name

    def download(self, *accessions: str) -> str:
        name = folder_for("+".join(accessions))
        path = self.result("download", PREFIX + name, "reference.fasta.gz")
        self.sample(name, path, accessions=list(accessions))
        return path

    def own_genomes(self) -> list[str]:
        return [name for name in self.section["genomes"] if name not in GENOMES]

    def title(self, name: str) -> str:
        return GENOMES[name].title if name in GENOMES else name

    def genome(self, name: str) -> Material:
        """The user's, or else the paper's own, or else its stand-in."""
        if given := self.section["genomes"].get(name):
            accessions = [] if Path(given).exists() else parse_accessions(given)
            return Material(self.download(*accessions) if accessions else given, Source(YOURS))
        known = GENOMES[name]
        if self.scale.downloads and known.accession:
            return Material(self.download(known.accession), Source(PAPERS))
        if not known.file:
            why = f"It needs {known.accession}, which the full scale downloads."
            unnamed = f"It has no known accession. Give it as paper.genomes.{name}."
            return Material("", Source(NOT_RUN, why if known.accession else unnamed))
        data = self.section["data"] or os.environ.get("SPANTIG_DATA")
        folders = [ROOT / "resources", *([Path(data, "genomes")] if data else [])]
        for path in (folder / known.file for folder in folders):
            if path.is_file():
                note = known.stand_in and f"The genome is {known.stand_in}."
                return Material(str(path), Source(STAND_IN if note else PAPERS, note))
        return Material("", Source(NOT_RUN, f"It needs genomes/{known.file} under SPANTIG_DATA."))

    def circle(self, name: str) -> Material:
        """As the papers model a genome: one circle, with no N."""
        whole = self.genome(name)
        path = whole.path and self.made(
            f"circle-{folder_for(name)}", "first_record", {"genome": whole.path}
        )
        return Material(path, whole.source)

    def own_assemblers(self, platform: str) -> list[str]:
        names = (name.casefold() for name in self.section["assemblers"])
        return [
            n for n in names if n in self.assemblers and platform in self.assemblers[n].platforms
        ]

    def if_installed(self, assembler: str, source: Source) -> Source:
        programs = (command.split()[0] for command in self.assemblers[assembler].programs)
        missing = [program for program in programs if not self.is_found(program)]
        if missing and source.data != NOT_RUN:
            return Source(NOT_RUN, f"{missing[0]} is not installed.")
        return source

    def with_pairs(self, name: str, recipes: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
        """The fields that give a sample simulated libraries."""
        libraries = {}
        for position, (library, recipe) in enumerate(recipes.items()):
            folder = self.result("simulate_pairs", PREFIX + name, library)
            files = [f"{folder}/reads_{mate}.fastq.gz" for mate in (1, 2)]
            simulation = {**recipe, "seed": 100 * self.seed + position}
            orientation = recipe.get("orientation")
            libraries[library] = Library(library, [files], True, orientation, simulation=simulation)
        reads = ReadSet("paired reads", PAIRS, list(libraries))
        return {"libraries": libraries, "read_sets": {PAIRS: reads}}

    def measures(self, *run: str, tools: tuple[str, ...]) -> dict[str, str]:
        """The folders in which an assembly is measured."""
        return {stage: self.result(stage, *run) for stage in ("evaluate", *tools)}
