import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from spantig.base.errors import ERROR_PREFIX, SpantigError
from spantig.cli.arguments import Commands, add_command
from spantig.cli.console import show
from spantig.options.checks import thread_count

if TYPE_CHECKING:
    from spantig.project.launching import Outcome


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "run",
        run,
        summary="run every stage on a project's samples, and write a report",
        details="What follows -- goes to Snakemake, which runs in DIR. For a SLURM cluster, "
        "add: -- --workflow-profile slurm",
        example="spantig run my_project --threads 8 -- --dry-run",
        output=None,
        output_help="the folder for the results (default: results, inside the project's folder)",
    )
    parser.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        default=".",
        help="the project's folder, as `spantig init` made it (default: this folder)",
    )
    parser.add_argument(
        "--seed",
        metavar="N",
        type=int,
        help="the random seed of the project's simulations (default: the config's)",
    )
    parser.add_argument(
        "--verbose",
        action="store_true",
        help="show Snakemake's log, which otherwise goes to logs/snakemake.log in the results",
    )
    parser.usage = "%(prog)s [options] [DIR] [-- SNAKEMAKE OPTIONS]"
    parser.passes_on = True


def run(arguments: Namespace) -> list[str]:
    from spantig.project.launching import launch

    overrides = {
        "results": arguments.output and str(Path(arguments.output).resolve()),
        "seed": arguments.seed,
    }
    own = ["--cores", str(thread_count(arguments.threads))] if arguments.threads is not None else []
    given = {key: value for key, value in overrides.items() if value is not None}
    start = partial(launch, arguments.folder, given, own, arguments.passed_on)
    outcome, log = (start(), None) if arguments.verbose else _quietly(start, arguments)
    # Snakemake's options may have asked for something else than the report.
    has_report = outcome.reported or not (arguments.passed_on or outcome.status)
    lines = _digest(outcome.results) if has_report else []
    if not outcome.status:
        return lines
    show([] if arguments.quiet else lines)
    if outcome.bad_input:
        raise SpantigError("\n  ".join(outcome.bad_input))
    if log:
        print(f"{ERROR_PREFIX}not every job has finished. {log} says why.", file=sys.stderr)
    raise SystemExit(outcome.status)


def _quietly(start: "Callable[[], Outcome]", arguments: Namespace) -> "tuple[Outcome, Path | None]":
    """The outcome, and Snakemake's log if any job started."""
    from spantig.cli.progress import watching

    with watching(quiet=arguments.quiet) as watcher:
        outcome = start()
        if watcher.is_interrupted:
            sys.exit(f"{ERROR_PREFIX}interrupted. Run it again to go on from the finished jobs.")
        if watcher.log:
            return outcome, watcher.log
        if outcome.status or (arguments.passed_on and not arguments.quiet):
            watcher.show_all()
            return outcome, None
        watcher.show_warnings()
    if not arguments.quiet:
        print("Nothing to be done: every result is up to date.", file=sys.stderr)
    return outcome, None


def _digest(results: Path) -> list[str]:
    digest = (results / "report.txt").read_text(encoding="utf-8")
    return [*digest.splitlines(), f"Report: {results / 'report.html'}"]
