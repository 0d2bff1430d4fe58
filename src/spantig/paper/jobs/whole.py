"""The plan of all four papers, and the faults of the config's `paper`."""

from collections.abc import Callable, Mapping
from pathlib import Path

from spantig.ncbi.accessions import parse_accessions
from spantig.paper.jobs.bresler2013 import plan_bresler2013
from spantig.paper.jobs.crosses import plan_crosses
from spantig.paper.jobs.ends import plan_ends
from spantig.paper.jobs.lam2014 import plan_lam2014
from spantig.paper.jobs.metrics import plan_metrics
from spantig.paper.jobs.plan import Plan
from spantig.paper.jobs.regions import plan_regions
from spantig.project.assemblers import Assembler
from spantig.project.faults import Faults
from spantig.project.loading import check_assemblers
from spantig.project.names import Folders
from spantig.project.settings import Settings

_PLANNERS = {
    "bresler2013": [plan_bresler2013],
    "lam2014": [plan_lam2014],
    "bresler2014": [plan_ends, plan_regions],
    "xie2019": [plan_metrics, plan_crosses],
}


def plan_paper(
    settings: Settings,
    assemblers: Mapping[str, Assembler],
    is_found: Callable[[str], bool],
    faults: Faults,
) -> Plan:
    """`is_found` says whether jobs will have a program."""
    section = settings["paper"]
    _check(settings, assemblers, faults)
    plan = Plan(section, settings.results, settings["seed"], assemblers, is_found)
    for paper in section["papers"]:
        for planner in _PLANNERS[paper]:
            planner(plan)
    return plan


def _check(settings: Settings, assemblers: Mapping[str, Assembler], faults: Faults) -> None:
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
