"""The faults of the config's `paper`."""

from collections.abc import Mapping
from pathlib import Path

from spantig.ncbi.accessions import parse_accessions
from spantig.project.assemblers import Assembler
from spantig.project.faults import Faults
from spantig.project.loading import check_assemblers
from spantig.project.names import Folders
from spantig.project.settings import Settings


def check_paper(settings: Settings, assemblers: Mapping[str, Assembler], faults: Faults) -> None:
    section, folders = settings["paper"], Folders(faults)
    folders.reserve("synthetic")  # the modelled genome of Lam et al.
    check_assemblers(
        section["assemblers"], assemblers, settings.place("paper", "assemblers"), faults
    )
    if section["data"] and not Path(section["data"], "genomes").is_dir():
        problem = f"{section['data']!r} has no folder genomes. Check the path"
        faults.add(settings.place("paper", "data"), problem)
    for name, given in section["genomes"].items():
        place = settings.place("paper", "genomes", name)
        folders.claim(name, place)
        if not (Path(given).is_file() or parse_accessions(given)):
            faults.add(place, f"{given!r} is neither a file nor an accession. Check it")
    for genome, files in section["assemblies"].items():
        for name, path in files.items():
            if not Path(path).is_file():
                place = settings.place("paper", "assemblies", genome, name)
                faults.add(place, f"{path!r} is not a file. Check the path")
