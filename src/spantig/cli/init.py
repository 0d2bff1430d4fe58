import shlex
from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from spantig.base.errors import UsageError
from spantig.base.wording import counted, some_of
from spantig.cli.arguments import Commands, add_command

if TYPE_CHECKING:
    from spantig.project.discovery import Plate


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "init",
        run,
        summary="start a project: from a sequencer's folder, or with an example that runs",
        example="spantig init my_plate --reads fastq_pass",
        output=None,
        output_help="the folder to make the project in, as another way to name it",
    )
    parser.add_argument(
        "folder", metavar="DIR", nargs="?", help="the folder to make the project in"
    )
    parser.add_argument(
        "--reads",
        metavar="FOLDER",
        help="make a sample of each barcode, subfolder or file in this folder, named by MinKNOW's "
        "sample sheet if there is one (default: the example's samples)",
    )


def run(arguments: Namespace) -> list[str]:
    from spantig.project.creation import create_example, create_from_reads

    if (arguments.folder is None) == (arguments.output is None):
        raise UsageError("Name one folder for the project: `spantig init DIR`.")
    folder = arguments.folder or arguments.output or "."
    made = f"The project is in {folder}. Its config/README.md explains the settings and sheets."
    command = f"spantig run {shlex.quote(folder)}"
    if arguments.reads is None:
        create_example(folder)
        return [made, f"Run its example, or first put in your own samples: {command}"]
    return [*_found(create_from_reads(folder, arguments.reads)), made, f"Next: {command}"]


def _found(plate: "Plate") -> Iterator[str]:
    samples = plate.samples
    files = counted(sum(one.files for one in samples), "file")
    names = some_of([one.name for one in samples])
    yield f"Found {counted(len(samples), 'sample')} in {files}: {names}."
    if plate.sheets:
        yield f"Names are from {some_of([path.name for path in plate.sheets])}."
    if paired := [one.name for one in samples if one.lanes]:
        yield f"With mate files: {some_of(paired)}."
    if empty := [one.name for one in samples if not one.files]:
        yield f"With no file: {some_of(empty)}."
    if plate.set_aside:
        yield f"Set aside: {some_of(list(dict.fromkeys(path.name for path in plate.set_aside)))}."
