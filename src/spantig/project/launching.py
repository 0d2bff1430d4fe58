"""Running the bundled workflow in a project's folder."""

import json
import os
import time
from collections.abc import Mapping, Sequence
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

from spantig.base.errors import UsageError
from spantig.formats.bundle import ROOT
from spantig.options.checks import StrPath
from spantig.project.programs import RESULTS_VARIABLE
from spantig.project.schedule import bad_input_in
from spantig.project.settings import CONFIG


@dataclass(frozen=True)
class Outcome:
    """Snakemake's exit status, and whether this run wrote the report.

    `bad_input` has the messages of the jobs that it lost to bad input.
    """

    status: int
    results: Path
    reported: bool
    bad_input: tuple[str, ...] = ()


def launch(
    folder: StrPath, overrides: Mapping[str, object], own: Sequence[str], options: Sequence[str]
) -> Outcome:
    """`overrides` are settings. The user's `options` for Snakemake beat spantig's `own`."""
    from snakemake.cli import main as snakemake

    own_config = any(option.startswith("--configfile") for option in options)
    if not Path(folder, CONFIG).is_file() and not (own_config and Path(folder).is_dir()):
        remedy = "Give a project's folder, or make one with `spantig init`"
        raise UsageError(f"{Path(folder, CONFIG)} does not exist. {remedy}.")
    with chdir(folder):
        # File times can lag behind the clock.
        started, status = time.time() - 0.05, 0
        try:
            snakemake(
                _with_settings(
                    [*own, "--snakefile", str(ROOT / "workflow/Snakefile"), *options], overrides
                )
            )
        except SystemExit as stop:
            status = int(stop.code or 0)
    if status == 2 or RESULTS_VARIABLE not in os.environ:  # Snakemake or the checks have said why
        return Outcome(status, Path(), reported=False)
    results = Path(os.environ.pop(RESULTS_VARIABLE))
    page = results / "report.html"
    reported = page.exists() and page.stat().st_mtime >= started
    logs = sorted((results / "logs").rglob("*.log")) if status else []
    causes = (bad_input_in(log) for log in logs if log.stat().st_mtime >= started)
    return Outcome(status, results, reported, tuple(dict.fromkeys(filter(None, causes))))


def _with_settings(options: list[str], overrides: Mapping[str, object]) -> list[str]:
    """Snakemake keeps only the last --config, so these join the user's if there is one."""
    entries = [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in overrides.items()]
    if not entries:
        return options
    options = [
        part
        for option in options
        for part in (option.split("=", 1) if option.startswith("--config=") else [option])
    ]
    at = max((n + 1 for n, option in enumerate(options) if option in ("--config", "-C")), default=0)
    return [*options[:at], *([] if at else ["--config"]), *entries, *options[at:]]
