"""A sample's cross: the one that its sheets give, or one that is simulated."""

from dataclasses import replace
from typing import Any

from spantig.base.wording import suggestion
from spantig.project.faults import Faults
from spantig.project.model import OF_CROSS, GivenAssembly, Library, Progeny, Sample, Simulation
from spantig.project.names import folder_for
from spantig.project.rows import Entry, checked_file
from spantig.project.settings import Settings

# The thresholds that are applied while a progeny's alleles are counted.
READ_FILTERS = ("min_base_quality", "min_mapping_quality", "max_read_difference")


def with_cross(sample: Sample, row: Entry, settings: Settings, faults: Faults) -> Sample:
    given = {"progeny": sample.progeny, "variants": sample.variants, "a cross": row["cross"]}
    kinds = [kind for kind, own in given.items() if own]
    if len(kinds) > 1:
        faults.add(row.place, f"{row['sample']!r} has {kinds[0]} and {kinds[1]}. Give one of them")
    elif row["cross"]:
        sample = _simulated(sample, row, settings, faults)
    elif kinds and not row["draft"]:
        faults.add(row.place, f"{row['sample']!r} has {kinds[0]} but no draft. Give the draft")
    if not (sample.draft and sample.has_cross):
        return sample
    refined = settings.results / "refine" / folder_for(sample.name)
    stages = {
        "draft": GivenAssembly("cross, draft", sample.draft),
        "refined": GivenAssembly("cross, refined", str(refined)),
    }
    return replace(sample, improved=sample.improved | {OF_CROSS: stages})


def thresholds_in(section: dict[str, Any]) -> dict[str, Any]:
    """Those that the config's `refine` sets."""
    others = ("aligner", "sweeps")
    return {key: own for key, own in section.items() if own is not None and key not in others}


def sweep_points(sweeps: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The arguments of each point short of the whole cross, by its folder."""
    points = {f"depth-{own}": {"depth_factor": own} for own in sweeps["depth_factor"]}
    shares = {f"progeny-{own}": {"progeny_factor": own} for own in sweeps["progeny_factor"]}
    return {key: own for key, own in (points | shares).items() if min(own.values()) < 1}


def progeny_names(count: int) -> list[str]:
    """Of a simulated cross."""
    return [f"progeny_{number:03}" for number in range(1, count + 1)]


def _simulated(sample: Sample, row: Entry, settings: Settings, faults: Faults) -> Sample:
    """A draft that the sample has of its own is refined in place of the simulated one."""
    name, known = row["cross"], settings["crosses"]
    if not row["reference"]:
        faults.add(row.place, f"{row['sample']!r} has no reference to cross. Give one")
    if name not in known:
        remedy = suggestion(name, known) if known else "Describe it there."
        faults.add(row.place, f"{name!r} is not among the config's crosses. {remedy}")
        return sample
    place, given = settings.place("crosses", name, "snps"), filter(None, [known[name]["snps"]])
    snps = [checked_file(path, "snps", place, faults, sequences=False) for path in given]
    folder = settings.results / "cross" / folder_for(sample.name) / name
    progeny = {
        own: Progeny(own, Library(own, [[str(folder / f"{own}.fastq.gz")]], True), None)
        for own in progeny_names(known[name]["progeny"])
    }
    return replace(
        sample,
        draft=sample.draft or str(folder / "draft.fasta"),
        progeny=progeny,
        cross=Simulation(str(folder), snps),
    )
