"""A new project: the example, or a sample for each barcode of a run. Nothing is overwritten."""

import csv
import glob
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from spantig.base.errors import UsageError
from spantig.formats.bundle import ROOT
from spantig.formats.results import check_folder, staged
from spantig.options.checks import StrPath
from spantig.project.discovery import Plate, discover


def create_example(folder: StrPath) -> None:
    sources = [
        *ROOT.glob("resources/*.*"),
        *ROOT.glob("resources/plate/fastq_pass/*/*"),
        *ROOT.glob("config/*"),
    ]
    files = {path.relative_to(ROOT): path.read_bytes() for path in sources if path.is_file()}
    _write(Path(folder), files)


def create_from_reads(folder: StrPath, reads: StrPath) -> Plate:
    """The sheets point to the reads, which stay where they are."""
    project, source = (Path(os.path.abspath(own)) for own in (folder, reads))  # noqa: PTH100
    plate = discover(source)

    def cell(path: str) -> str:
        """Reads inside the project move with it."""
        text = os.path.relpath(path, project) if Path(path).is_relative_to(project) else path
        # A sheet refuses braces, and a link to nothing. As patterns they concern only their sample.
        if os.path.islink(path) and not os.path.exists(path):  # noqa: PTH110, PTH114
            return f"{glob.escape(text)}*"
        return re.sub("[{}]", "?", glob.escape(text)) if re.search("[{}]", text) else text

    # Pairs with no long reads are assembled from their own graph.
    samples = [(one.name, "", "reads" * (not one.reads), one.notes) for one in plate.samples]
    long = [(one.name, cell(path)) for one in plate.samples for path in one.reads]
    pairs = [(one.name, *map(cell, lane)) for one in plate.samples for lane in one.lanes]
    files = {
        "config.yaml": (ROOT / "workflow/templates/plate.yaml").read_bytes(),
        "samples.tsv": _sheet(("sample", "reference", "graph", "notes"), samples),
        "reads.tsv": _sheet(("sample", "reads"), long),
        "pairs.tsv": _sheet(("sample", "r1", "r2"), pairs),
        **{name: (ROOT / "config" / name).read_bytes() for name in ("assemblies.tsv", "README.md")},
    }
    _write(Path(folder), {Path("config", name): content for name, content in files.items()})
    return plate


def _sheet(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """A space keeps a spreadsheet from running a cell as a formula, and is no part of it."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in (columns, *rows):
        writer.writerow(" " * cell.startswith(tuple("=+-@")) + cell for cell in row)
    try:
        return text.getvalue().encode()
    except UnicodeEncodeError as error:
        line = error.object[: error.end].rpartition("\n")[2].encode(errors="replace").decode()
        raise UsageError(f"A file's name is not UTF-8, near {line[-60:]!r}. Rename it.") from None


def _write(folder: Path, files: dict[Path, bytes]) -> None:
    profile = (ROOT / "workflow/profiles/slurm/config.yaml").read_bytes()
    files = files | {Path("profiles/slurm/config.yaml"): profile}
    for name in sorted(files):
        check_folder(folder / name.parent, [], [])
        if os.path.lexists(target := folder / name):
            raise UsageError(
                f"{target} is there already, and is left as it is. Choose a new folder."
            )
    for name, content in files.items():
        with staged(folder / name.parent) as scratch:
            (scratch / name.name).write_bytes(content)
