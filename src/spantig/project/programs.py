"""Finding the programs that jobs will call, before any job starts."""

import os
import shlex
import shutil
import sys
from collections.abc import Iterator, Mapping
from importlib.util import find_spec
from pathlib import Path

import yaml

from spantig.base.wording import listed
from spantig.formats.bundle import ROOT
from spantig.project.assemblers import Assembler
from spantig.project.faults import Faults, Place
from spantig.project.model import Project

RESULTS_VARIABLE = "SPANTIG_RESULTS"  # how the workflow tells `spantig run` where it wrote
# workflow/shell/fallbacks.sh runs these where the program is not installed.
_FALLBACKS = {"bwa": "pybwa", "minimap2": "pyminimap2"}
_DEBIAN_NAMES = {
    "SOAPdenovo-127mer": "soapdenovo2-127mer",
    "sga-bam2de.pl": "sga-bam2de",
}


def is_installed() -> bool:
    """Whether this interpreter has the compiled core, and not merely a clone's Python files."""
    return find_spec("spantig._core") is not None


def prepare_environment(results: Path) -> None:
    """Let jobs find the programs beside this interpreter, and the fallbacks within it."""
    interpreter, path = Path(sys.executable), os.get_exec_path()
    os.environ.update({"SPANTIG_SOURCE": str(ROOT), RESULTS_VARIABLE: str(results.resolve())})
    if not interpreter.is_absolute():
        return
    os.environ["SPANTIG_PYTHON"] = sys.executable
    if shlex.quote(sys.executable) != sys.executable:
        # Snakemake starts jobs with its interpreter's path unquoted, so only a bare name works.
        path.insert(0, str(interpreter.parent))
        sys.executable = interpreter.name
    os.environ["PATH"] = os.pathsep.join(dict.fromkeys([*path, str(interpreter.parent)]))


def check_programs(project: Project, assemblers: Mapping[str, Assembler], faults: Faults) -> None:
    if not is_installed():
        faults.add(
            Place("spantig"),
            "is not installed. Run `pip install .` in the clone, or add --use-conda",
        )
    for name, programs, environment in _tools(project, assemblers):
        if missing := [program for program in programs if not is_found(program)]:
            cause = f"{listed(missing, 'and')} cannot be found on PATH or beside spantig"
            faults.add(Place(name), f"{cause}. {_how_to_get(environment)}")


def _tools(
    project: Project, assemblers: Mapping[str, Assembler]
) -> Iterator[tuple[str, list[str], str | None]]:
    samples = project.samples.values()
    used = {
        name for sample in samples for own in sample.read_sets.values() for name in own.assemblers
    }
    for name in sorted(used):
        programs = [command.split()[0] for command in assemblers[name].programs]
        yield name, programs, assemblers[name].environment
    if any(one.reads for sample in samples for one in sample.progeny.values()):
        aligner = project.settings["refine"]["aligner"]
        yield aligner, [aligner], str(ROOT / "envs" / f"{aligner}.yaml")


def is_found(program: str) -> bool:
    if shutil.which(program) or shutil.which(_DEBIAN_NAMES.get(program, program)):
        return True
    return bool(program in _FALLBACKS and find_spec(_FALLBACKS[program]))


def _how_to_get(environment: str | None) -> str:
    if not environment or not Path(environment).is_file():
        return "Install it"
    needed = yaml.safe_load(Path(environment).read_bytes())["dependencies"]
    packages = shlex.join(package for package in needed if isinstance(package, str))
    return f"Run `conda install -c conda-forge -c bioconda {packages}`, or add --use-conda"
