"""A checked project. Each mapping's keys are folder names."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from spantig.project.assemblers import OWN

PAIRS = "pairs"  # the platform and the read set of a sample's pair libraries
GIVEN = "given"  # what stands for the read set of an assembly that the user brings
# And for those of the stages that improve one. No name of a user's makes such a folder.
OF_CROSS, OF_SWEEPS, OF_EXTENSION, OF_GRAPH = "_cross", "_sweeps", "_extend", "_resolve"
OF_POLISH = "_polish"


@dataclass(frozen=True)
class Library:
    """Each of `files` is one file, or two of mates. If `paired`, a lone file is interleaved.

    They may be folders or patterns, and `found` has the files that these stand for.
    """

    name: str
    files: list[list[str]]
    paired: bool
    orientation: str | None = None
    insert_size: float | None = None
    insert_sd: float | None = None
    simulation: dict[str, Any] | None = None  # the arguments that make its files
    found: list[str] | None = None

    @property
    def inputs(self) -> list[str]:
        return (
            [path for mates in self.files for path in mates] if self.found is None else self.found
        )


@dataclass(frozen=True)
class ReadSet:
    """What one assembly is made from: libraries, or the arguments of a simulation."""

    title: str
    platform: str
    libraries: list[str] = field(default_factory=list)
    simulation: dict[str, Any] | None = None
    assemblers: list[str] = field(default_factory=list)
    options: dict[str, list[str]] = field(default_factory=dict)  # for each outside assembler

    @property
    def contaminant(self) -> str | None:
        return (self.simulation or {}).get("contaminant")

    @property
    def lengths_from(self) -> str | None:
        return (self.simulation or {}).get("lengths_from")


@dataclass(frozen=True)
class GivenAssembly:
    name: str
    file: str
    polish: bool = False


@dataclass(frozen=True)
class Progeny:
    name: str
    reads: Library | None
    alignments: str | None


@dataclass(frozen=True)
class Simulation:
    """One of the config's crosses. `files` are the user's own that it reads."""

    folder: str
    files: list[str]


@dataclass(frozen=True)
class Sample:
    """With `accessions` or a simulated `genome`, `reference` is the file that a job makes.

    `improved` has what a stage starts from and what it makes, by what stands for their read set.
    """

    name: str
    reference: str | None
    accessions: list[str]
    topology: str | None
    molecules: int | None
    strands: str
    seeds: str | None
    graph: str | None
    draft: str | None
    libraries: dict[str, Library]
    read_sets: dict[str, ReadSet]
    assemblies: dict[str, GivenAssembly]
    progeny: dict[str, Progeny]
    variants: str | None = None
    cross: Simulation | None = None
    improved: dict[str, dict[str, GivenAssembly]] = field(default_factory=dict)
    max_length: int | None = None  # of what its pairs extend
    genome: str | None = None
    notes: str | None = None
    is_isolate: bool = False  # it has only reads for spantig to assemble, which one job does

    @property
    def has_cross(self) -> bool:
        return bool(self.draft and (self.progeny or self.variants))

    @property
    def growing(self) -> str | None:
        """What its pairs extend, if anything."""
        return (self.seeds or self.draft) if OF_EXTENSION in self.improved else None

    @property
    def has_measured_extension(self) -> bool:
        return bool(self.growing and self.reference)

    @property
    def has_use_for_pairs(self) -> bool:
        """Apart from the assemblers of pairs."""
        beside_long = any(OWN.keys() & set(reads.assemblers) for reads in self.read_sets.values())
        return beside_long or bool(self.improved.keys() & {OF_EXTENSION, OF_GRAPH, OF_POLISH})

    def pair_libraries(self) -> dict[str, Library]:
        return {folder: own for folder, own in self.libraries.items() if own.paired}

    def long_reads_of(self, read_set: str, *, or_any: bool = True) -> str | None:
        """The set that an assembly was made from, or else the sample's first, real ones first."""
        long = [key for key, own in self.read_sets.items() if own.platform != PAIRS]
        others = sorted(long, key=lambda key: bool(self.read_sets[key].simulation)) * or_any
        return read_set if read_set in long else next(iter(others), None)

    def beside_extension(self) -> dict[tuple[str, str], str]:
        """The titles of the extension, and of the assemblies of the same pairs."""
        titles = self.assembly_titles()
        return {
            key: own for key, own in titles.items() if key[0] in (PAIRS, OF_EXTENSION, OF_GRAPH)
        }

    def ready_made(self) -> dict[tuple[str, str], GivenAssembly]:
        """The assemblies that come from no assembler."""
        kinds = {GIVEN: self.assemblies} | self.improved
        return {(kind, key): one for kind, own in kinds.items() for key, one in own.items()}

    def assembly_titles(self) -> dict[tuple[str, str], str]:
        """What each assembly is called, by the folders of its read set and its assembler."""
        return {
            (folder, assembler): f"{reads.title}, {assembler}"
            for folder, reads in self.read_sets.items()
            for assembler in reads.assemblers
        } | {key: one.name for key, one in self.ready_made().items()}

    def files(self) -> list[str]:
        """The inputs, apart from those that are simulated."""
        given = (own for own in self.libraries.values() if not own.simulation)
        libraries = [*given, *(one.reads for one in self.progeny.values())]
        files = [
            *(self.reference, self.seeds, self.graph, self.draft, self.variants),
            *(reads.contaminant for reads in self.read_sets.values()),
            *(self.cross.files if self.cross else []),
            *(path for own in libraries if own for path in own.inputs),
            *(assembly.file for assembly in self.assemblies.values()),
            *(one.alignments for one in self.progeny.values()),
        ]
        made = self.cross and Path(self.cross.folder)
        return list(dict.fromkeys(path for path in files if path and Path(path).parent != made))


class Run(NamedTuple):
    """The three folders that hold one assembly's results."""

    sample: str
    read_set: str
    assembler: str


@dataclass(frozen=True)
class Project:
    settings: dict[str, Any]
    samples: dict[str, Sample]
    warnings: list[str]

    def runs(self) -> Iterator[Run]:
        for folder, sample in self.samples.items():
            yield from (Run(folder, *key) for key in sample.assembly_titles())
