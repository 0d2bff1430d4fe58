# The settings, and the checks that come before any job.

import importlib.util
import sys
from functools import cache
from pathlib import Path

# With --use-conda, spantig need not be installed: planning takes only the clone's Python files.
if not getattr(importlib.util.find_spec("spantig"), "origin", None):
    sys.path.insert(0, str(Path(str(workflow.current_basedir)).resolve().parents[1] / "src"))

from snakemake.settings.types import DeploymentMethod

from spantig.base.errors import WARNING_PREFIX
from spantig.formats.bundle import ROOT
from spantig.project.assemblers import OWN, find_assemblers
from spantig.project.changes import any_unrecorded
from spantig.project.crosses import READ_FILTERS, progeny_names, sweep_points, thresholds_in
from spantig.project.faults import Faults
from spantig.project.loading import load_project
from spantig.project.locks import clear_stale_lock
from spantig.project.names import FOLDER
from spantig.project.needs import MAX_TRIES, assembler_needs, needs, threads_by_size
from spantig.paper.jobs.crosses import simulated_crosses
from spantig.paper.jobs.plan import PREFIX
from spantig.paper.jobs.checks import check_paper
from spantig.project.programs import check_programs, is_found, is_installed, prepare_environment
from spantig.project.settings import load_settings
from spantig.project.sweeps import OF_FILE, length_arguments, planned_lengths, run_folders

MOST_TRIES = MAX_TRIES  # the name by which users' own rules may know it

faults = Faults()
settings = load_settings(config, faults)
config.update(ncbi=settings["ncbi"])  # not a parameter, so a new address downloads nothing again
RESULTS = settings.results
RUN_FOLDERS = run_folders(settings["simulations"])
prepare_environment(RESULTS)


wildcard_constraints:
    sample=f"(?:{PREFIX})?{FOLDER}",
    library=FOLDER,
    read_set=f"_?{FOLDER}",
    assembler=FOLDER,
    progeny=FOLDER,
    point=FOLDER,
    task=FOLDER,
    length=rf"\d+|{OF_FILE}",
    genome=FOLDER,


@cache
def paper_plan():
    """Made only when a target asks for the papers' tables, or for a job of theirs."""
    from spantig.paper.jobs.whole import plan_paper

    return plan_paper(settings, assemblers, lambda own: uses_conda() or is_found(own))


class Samples(dict):
    def __missing__(self, folder):
        return (paper_plan().samples if folder.startswith(PREFIX) else {})[folder]


def check_project():
    project = load_project(settings, assemblers, faults)
    check_paper(settings, assemblers, faults)
    if workflow.is_main_process:
        # A missing program alone waits for `onstart`, since --report or --unlock needs none.
        missing = find_missing_programs(project)
        if faults:
            faults.extend(missing)
            faults.exit_if_any()
        warnings = project.warnings + (missing.lines() if workflow.output_settings.dryrun else [])
        if any_unrecorded(expand(rules.checksums.output.table, sample=project.samples)):
            warnings.append(
                "These results came without their .snakemake folder, so changes to their settings "
                "go unnoticed. Copy that folder too, or run once with --forceall."
            )
        for warning in warnings:
            print(f"{WARNING_PREFIX}{warning}", file=sys.stderr)
        clear_stale_lock()
    return project


def find_missing_programs(project):
    missing = Faults()
    if not uses_conda():
        check_programs(project, assemblers, missing)
    return missing


def is_of_paper(wildcards):
    return wildcards.get("sample", "").startswith(PREFIX)


def threads_for(*, most, megabytes_each):
    """On several threads, some assemblers give other contigs each time. Tables should repeat."""
    by_size, repeats = (
        threads_by_size(max_threads=most, megabytes_each=megabytes_each),
        settings["paper"]["scale"] != "full",
    )
    return lambda wildcards, input: (
        1 if repeats and is_of_paper(wildcards) else by_size(wildcards, input)
    )


def uses_conda():
    return DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method


def spantig_environment(wildcards):
    return None if is_installed() else str(ROOT / "envs/spantig.yaml")
