from argparse import Namespace
from pathlib import Path

from spantig.cli.arguments import Commands, add_command
from spantig.options.checks import thread_count


def register(commands: Commands) -> None:
    summary = "run the workflow on a project's samples"
    results = "folder for the results (default: the config's, which is DIR/results)"
    parser = add_command(commands, "run", summary, run, output=None, output_help=results)
    parser.add_argument(
        "folder", metavar="DIR", nargs="?", default=".", help="default: this folder"
    )
    parser.add_argument("--seed", metavar="N", type=int, help="default: the config's")
    parser.usage = "%(prog)s [options] [DIR] [-- SNAKEMAKE OPTIONS]"
    parser.epilog = "Snakemake runs in DIR. For a cluster, add: -- --workflow-profile slurm"
    parser.passes_on = True


def run(options: Namespace) -> list[str]:
    from spantig.project.launching import launch

    overrides = {
        "results": options.output and str(Path(options.output).resolve()),
        "seed": options.seed,
    }
    own = ["--cores", str(thread_count(options.threads))] if options.threads is not None else []
    if options.quiet or not options.passed_on:
        own += ["--quiet", *(["all"] if options.quiet else ["host", "rules"])]
    given = {key: value for key, value in overrides.items() if value is not None}
    outcome = launch(options.folder, given, own, options.passed_on)
    if outcome.status:
        raise SystemExit(outcome.status)
    # Snakemake's options may have asked for something else than the report.
    if options.passed_on and not outcome.reported:
        return []
    digest = (outcome.results / "report.txt").read_text(encoding="utf-8")
    return [*digest.splitlines(), f"Report: {outcome.results / 'report.html'}"]
