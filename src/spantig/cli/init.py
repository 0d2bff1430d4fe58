import shlex
from argparse import Namespace

from spantig.base.errors import UsageError
from spantig.cli.arguments import Commands, add_command


def register(commands: Commands) -> None:
    summary = "start a project: a config and sample sheets that run as they stand"
    parser = add_command(
        commands, "init", summary, run, output=None, output_help="another way to give DIR"
    )
    parser.add_argument("folder", metavar="DIR", nargs="?", help="the project's folder")


def run(options: Namespace) -> list[str]:
    from spantig.project.creation import create_project

    if (options.folder is None) == (options.output is None):
        raise UsageError("Name one folder for the project: `spantig init DIR`.")
    folder = options.folder or options.output or "."
    create_project(folder)
    return [
        f"The project is in {folder}. Its config/README.md explains the settings and sheets.",
        f"Run its example, or first put in your own samples: spantig run {shlex.quote(folder)}",
    ]
