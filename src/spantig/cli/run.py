from argparse import Namespace
from pathlib import Path

from spantig.cli.arguments import Commands, add_command
from spantig.options.checks import thread_count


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
    parser.usage = "%(prog)s [options] [DIR] [-- SNAKEMAKE OPTIONS]"
    parser.passes_on = True


def run(arguments: Namespace) -> list[str]:
    from spantig.project.launching import launch

    overrides = {
        "results": arguments.output and str(Path(arguments.output).resolve()),
        "seed": arguments.seed,
    }
    own = ["--cores", str(thread_count(arguments.threads))] if arguments.threads is not None else []
    if arguments.quiet or not arguments.passed_on:
        own += ["--quiet", *(["all"] if arguments.quiet else ["host", "rules"])]
    given = {key: value for key, value in overrides.items() if value is not None}
    outcome = launch(arguments.folder, given, own, arguments.passed_on)
    if outcome.status:
        raise SystemExit(outcome.status)
    # Snakemake's options may have asked for something else than the report.
    if arguments.passed_on and not outcome.reported:
        return []
    digest = (outcome.results / "report.txt").read_text(encoding="utf-8")
    return [*digest.splitlines(), f"Report: {outcome.results / 'report.html'}"]
