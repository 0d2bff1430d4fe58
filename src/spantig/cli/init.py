import shlex
from argparse import Namespace

from spantig.base.errors import UsageError
from spantig.cli.arguments import Commands, add_command


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "init",
        run,
        summary="start a project: a config and sample sheets, with an example that runs",
        example="spantig init my_project",
        output=None,
        output_help="the folder to make the project in, as another way to name it",
    )
    parser.add_argument(
        "folder", metavar="DIR", nargs="?", help="the folder to make the project in"
    )


def run(arguments: Namespace) -> list[str]:
    from spantig.project.creation import create_project

    if (arguments.folder is None) == (arguments.output is None):
        raise UsageError("Name one folder for the project: `spantig init DIR`.")
    folder = arguments.folder or arguments.output or "."
    create_project(folder)
    return [
        f"The project is in {folder}. Its config/README.md explains the settings and sheets.",
        f"Run its example, or first put in your own samples: spantig run {shlex.quote(folder)}",
    ]
