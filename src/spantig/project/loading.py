"""From the config and the sheets to a project, with every fault found on the way."""

import os
import re
import shlex
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from spantig.base.errors import UsageError
from spantig.base.wording import suggestion
from spantig.formats.results import folder_problem
from spantig.ncbi.accessions import parse_accessions
from spantig.project.assemblers import OWN, Assembler
from spantig.project.crosses import with_cross
from spantig.project.faults import Faults, Place
from spantig.project.genomes import check_genomes, simulated_genome
from spantig.project.libraries import given_assemblies, read_libraries, read_progeny
from spantig.project.model import GIVEN, PAIRS, Library, Project, ReadSet, Sample
from spantig.project.names import Folders, folder_for, tidy
from spantig.project.paired import simulated_library, with_extension, with_resolution
from spantig.project.platforms import LONG, guess_platform
from spantig.project.polishing import with_polishing
from spantig.project.rows import Entry, checked_file, checked_reads, load_entries
from spantig.project.settings import Settings
from spantig.project.sweeps import planned_lengths, run_arguments, sweep
from spantig.project.warnings import list_warnings
from spantig.simulate.run_model import RunModel

_FILE_SHEETS = ("reads", "pairs", "assemblies", "progeny")
_AS_GIVEN = ("topology", "molecules", "strands", "seeds", "draft", "variants", "notes")


def load_project(
    settings: Settings, assemblers: Mapping[str, Assembler], faults: Faults
) -> Project:
    """The project is whole only if `faults` stays empty."""
    if not settings.readable:  # the sheets would show faults that are not there
        return Project(settings.values, {}, [])
    _check_settings(settings, assemblers, faults)
    sheets = {kind: load_entries(kind, path, faults) for kind, path in settings["sheets"].items()}
    if sheets["samples"] is None:
        return Project(settings.values, {}, [])
    if not sheets["samples"]:
        faults.add(Place(settings["sheets"]["samples"]), "there are no samples. Add a row for each")
    rows_of = _rows_by_sample(sheets, faults)

    folders, samples = Folders(faults), {}
    for row in sheets["samples"]:
        name = tidy(row["sample"])
        samples[folders.claim(name, row.place)] = _sample(
            row, rows_of[name], settings, assemblers, faults
        )
        idle = not row.filled & {
            "reference",
            "simulate",
            "seeds",
            "graph",
            "draft",
            "variants",
            "cross",
        }
        if idle and not any(rows_of[name].values()) and None not in sheets.values():
            faults.add(
                row.place,
                f"{name!r} has no input. Give it reads, a reference, or a row in another sheet",
            )
    return Project(
        settings.values, samples, list_warnings(list(samples.values()), settings["sheets"]["reads"])
    )


def _check_settings(
    settings: Settings, assemblers: Mapping[str, Assembler], faults: Faults
) -> None:
    if problem := folder_problem(settings.results):
        faults.add(settings.place("results"), f"{problem}. Choose another folder for the results")
    section = settings["assemble"]
    check_assemblers(
        section["assemblers"], assemblers, settings.place("assemble", "assemblers"), faults
    )
    for path in section["rules"]:
        if not Path(path).is_file():
            faults.add(
                settings.place("assemble", "rules"), f"{path!r} is not a file. Check the path"
            )
    outside = {name: one for name, one in assemblers.items() if one.programs}
    for name, options in section["options"].items():
        place = settings.place("assemble", "options", name)
        check_assemblers([name], outside, place, faults)
        try:
            shlex.split(options)
        except ValueError:
            faults.add(
                place, f"the options of {name} have a quotation mark that is never closed. Close it"
            )
    check_genomes(settings, faults)
    _check_lengths_from(settings["plan"], settings.place("plan", "lengths_from"), faults)
    if settings["plan"]["genome_size"] and not planned_lengths(settings["plan"]):
        faults.add(settings.place("plan", "genome_size"), "it needs reads. Give plan.read_length")
    if settings["trials"]["in_report"] and not planned_lengths(settings["plan"]):
        faults.add(settings.place("trials"), "there is no plan to try. Give plan.read_length")
    for name, simulation in settings["simulations"].items():
        given = {share for share in simulation["error_mix"].values() if share is not None}
        if given == {0} and not faults:  # a bad share was dropped
            faults.add(
                settings.place("simulations", name, "error_mix"), "every share is 0. Raise one"
            )
        _check_lengths_from(simulation, settings.place("simulations", name, "lengths_from"), faults)
        _check_run(simulation, settings.place("simulations", name), faults)


def _check_lengths_from(section: dict[str, Any], place: Place, faults: Faults) -> None:
    if source := section["lengths_from"]:
        section["lengths_from"] = checked_reads(source, "lengths_from", place, faults)


def _check_run(simulation: dict[str, Any], place: Place, faults: Faults) -> None:
    """What the schema cannot say. Records and positions wait for the job that reads the genome."""
    run = run_arguments(simulation)
    if contaminant := run.pop("contaminant", None):
        simulation["contaminant"] = checked_file(
            contaminant, "contaminant", place, faults, sequences=True
        )
    elif "contaminant_share" in run:
        faults.add(place, "contaminant_share needs a genome. Give contaminant")
    try:
        RunModel.of(coverage=1, **run)
    except UsageError as error:
        faults.add(place, re.sub(r"^--(\S+)", lambda flag: flag[1].replace("-", "_"), str(error)))


def check_assemblers(
    names: list[str], known: Mapping[str, Assembler], place: Place, faults: Faults
) -> None:
    for name in names:
        if name.casefold() not in known:
            faults.add(place, f"{name!r} is not an assembler. {suggestion(name.casefold(), known)}")


def _rows_by_sample(
    sheets: Mapping[str, list[Entry] | None], faults: Faults
) -> dict[str, dict[str, list[Entry]]]:
    names = [tidy(row["sample"]) for row in sheets["samples"] or []]
    rows_of: dict[str, dict[str, list[Entry]]] = {
        name: {kind: [] for kind in _FILE_SHEETS} for name in names
    }
    for name, row in zip(names, sheets["samples"] or [], strict=True):
        if row["reads"]:
            values = {"reads": row["reads"], "platform": None, "library": None}
            rows_of[name]["reads"].append(replace(row, values=values))
    for kind in _FILE_SHEETS:
        for row in sheets[kind] or []:
            if (name := tidy(row["sample"])) in rows_of:
                rows_of[name][kind].append(row)
            else:
                faults.add(
                    row.place,
                    f"{name!r} is not in the sheet of samples. Add it there, or correct the name",
                )
    return rows_of


def _sample(
    row: Entry,
    rows: dict[str, list[Entry]],
    settings: Settings,
    assemblers: Mapping[str, Assembler],
    faults: Faults,
) -> Sample:
    folders = Folders(faults)
    folders.reserve(GIVEN)
    folders.reserve(PAIRS)
    libraries, read_sets = read_libraries(rows["reads"], rows["pairs"], folders, faults)
    read_sets |= _simulated(row, settings, folders, faults)
    if simulated := _simulated_pairs(row, settings, folders):
        if rows["pairs"]:
            faults.add(row.place, f"{row['sample']!r} has real and simulated pairs. Give one kind")
        libraries |= simulated
        read_sets[PAIRS] = ReadSet("paired reads", PAIRS, list(simulated))
    check_assemblers(row["assemblers"] or [], assemblers, row.place, faults)
    wanted = dict.fromkeys(
        name.casefold() for name in row["assemblers"] or settings["assemble"]["assemblers"]
    )
    for folder, read_set in read_sets.items():
        if read_set.platform == LONG and any(
            _takes_long_reads(name, assemblers) for name in wanted
        ):
            read_set = replace(read_set, platform=guess_platform(libraries[folder].inputs))
        suited = [
            name
            for name in wanted
            if name in assemblers and read_set.platform in assemblers[name].platforms
        ]
        read_sets[folder] = replace(read_set, assemblers=suited)
    genome = simulated_genome(row["reference"], settings)
    reference, accessions = _reference(row, genome, settings, faults)
    sample = Sample(
        name=tidy(row["sample"]),
        reference=reference,
        accessions=accessions,
        **{column: row[column] for column in _AS_GIVEN},
        graph=None,
        genome=genome,
        libraries=libraries,
        read_sets=read_sets,
        assemblies=given_assemblies(rows["assemblies"], faults),
        progeny=read_progeny(rows["progeny"], faults),
    )
    for with_stage in (with_cross, with_extension, with_resolution, with_polishing):
        sample = with_stage(sample, row, settings, faults)
    return replace(sample, is_isolate=_is_isolate(sample))


def _takes_long_reads(name: str, assemblers: Mapping[str, Assembler]) -> bool:
    """Whether it is an outside assembler that does."""
    return name in assemblers and name not in OWN and assemblers[name].platforms != [PAIRS]


def _is_isolate(sample: Sample) -> bool:
    """A row with a platform keeps the jobs and the files that it has always had."""
    is_unstated = LONG in sample.read_sets and sample.read_sets[LONG].platform == LONG
    only_run = list(sample.assembly_titles()) == [(LONG, "spantig")]
    return is_unstated and only_run and not (sample.reference or sample.progeny)


def _reference(
    row: Entry, genome: str | None, settings: Settings, faults: Faults
) -> tuple[str | None, list[str]]:
    """A file wins over an accession of the same spelling."""
    if not (text := row["reference"]):
        return None, []
    if genome:
        return str(settings.results / "simulate_genome" / genome / "genome.fasta"), []
    if os.path.exists(text) or not (accessions := parse_accessions(text)):  # noqa: PTH110
        return checked_file(text, "reference", row.place, faults, sequences=True), []
    if len(set(accessions)) < len(accessions):
        faults.add(row.place, f"the reference {text!r} names an accession twice. Give each once")
    folder = folder_for(tidy(row["sample"]))
    return str(settings.results / "download" / folder / "reference.fasta.gz"), accessions


def _simulated(
    row: Entry, settings: Settings, folders: Folders, faults: Faults
) -> dict[str, ReadSet]:
    names, known, read_sets = row["simulate"] or [], settings["simulations"], {}
    if names and not row["reference"]:
        faults.add(row.place, f"{row['sample']!r} has no reference to simulate from. Give one")
    for name in (own for own in names if own in known or own not in settings["pair_simulations"]):
        if name not in known:
            choices = [*known, *settings["pair_simulations"]]
            remedy = suggestion(name, choices) if choices else "Describe it there."
            faults.add(row.place, f"{name!r} is not among the config's simulations. {remedy}")
            continue
        for folder, read_set in sweep(name, known[name], settings["seed"]):
            title = (
                f"{name}: {read_set.title}" if len(set(names) & set(known)) > 1 else read_set.title
            )
            read_sets[folders.claim(folder, row.place)] = replace(read_set, title=title)
    return read_sets


def _simulated_pairs(row: Entry, settings: Settings, folders: Folders) -> dict[str, Library]:
    libraries = {}
    for position, name in enumerate(settings["pair_simulations"]):
        if name in (row["simulate"] or []):
            folder = PAIRS if name == PAIRS else folders.claim(name, row.place)
            libraries[folder] = simulated_library(name, position, row, settings)
    return libraries
