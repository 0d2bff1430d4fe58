"""What a sample's pairs are for, apart from the assemblers."""

from dataclasses import replace

from spantig.project.faults import Faults
from spantig.project.model import OF_EXTENSION, OF_GRAPH, PAIRS, GivenAssembly, Library, Sample
from spantig.project.names import folder_for, tidy
from spantig.project.rows import Entry, checked_file
from spantig.project.settings import Settings

_BUILT = "reads"  # in place of a graph's file


def simulated_library(name: str, position: int, row: Entry, settings: Settings) -> Library:
    """`position` is its place among the config's, which gives each library other fragments."""
    given = settings["pair_simulations"][name]
    arguments = {key: own for key, own in given.items() if own is not None}
    folder = settings.results / "simulate_pairs" / folder_for(tidy(row["sample"])) / name
    files = [str(folder / f"reads_{mate}.fastq.gz") for mate in (1, 2)]
    simulation = arguments | {"seed": settings["seed"] + position}
    return Library(name, [files], True, given["orientation"], simulation=simulation)


def with_extension(sample: Sample, row: Entry, settings: Settings, faults: Faults) -> Sample:
    """With no seeds, it is the draft's contigs that grow."""
    if PAIRS not in sample.read_sets:
        if sample.seeds:
            faults.add(row.place, f"{row['sample']!r} has seeds but no pairs. Give it some")
        return sample
    if not (sample.seeds or sample.draft):
        return sample
    grown = str(settings.results / "extend" / folder_for(sample.name))
    stages = {"extended": GivenAssembly("seeds", grown)}
    if sample.draft and not sample.seeds:
        stages = {
            "draft": GivenAssembly("contig ends, draft", sample.draft),
            "extended": GivenAssembly("contig ends, extended", grown),
        }
    improved = sample.improved | {OF_EXTENSION: stages}
    return replace(sample, improved=improved, max_length=settings["extend"]["max_length"])


def with_resolution(sample: Sample, row: Entry, settings: Settings, faults: Faults) -> Sample:
    if not (given := row["graph"]):
        return sample
    is_file = given.casefold() != _BUILT
    graph = checked_file(given, "graph", row.place, faults, sequences=False) if is_file else None
    if PAIRS not in sample.read_sets:
        if is_file and sample.has_cross:  # it is then the draft's graph, for refine alone
            return replace(sample, graph=graph)
        faults.add(row.place, f"{row['sample']!r} has a graph but no pairs. Give it some")
    folder = settings.results / "resolve" / folder_for(sample.name)
    stages = {
        "best": GivenAssembly("graph, best answer", str(folder / "assembly.fasta")),
        "consensus": GivenAssembly("graph, consensus", str(folder / "consensus.fasta")),
    }
    return replace(sample, graph=graph, improved=sample.improved | {OF_GRAPH: stages})
