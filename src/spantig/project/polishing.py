"""The assemblies from elsewhere that a sample's reads are to polish."""

from dataclasses import replace

from spantig.project.faults import Faults
from spantig.project.model import OF_POLISH, GivenAssembly, Sample
from spantig.project.names import folder_for
from spantig.project.rows import Entry
from spantig.project.settings import Settings


def with_polishing(sample: Sample, row: Entry, settings: Settings, faults: Faults) -> Sample:
    folder = settings.results / "polish" / folder_for(sample.name)
    polished = {
        key: GivenAssembly(f"{one.name}, polished", str(folder / key / "assembly.fasta"))
        for key, one in sample.assemblies.items()
        if one.polish
    }
    if not polished:
        return sample
    if not sample.read_sets:
        problem = f"{row['sample']!r} has an assembly to polish, but no reads"
        faults.add(row.place, f"{problem}. Give it long reads or pairs")
    return replace(sample, improved=sample.improved | {OF_POLISH: polished})
