"""A stage's result folder, whose files appear whole or not at all."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spantig.base.errors import UsageError
from spantig.base.version import __version__
from spantig.options.checks import StrPath

FORMAT = 1
SUMMARY = "summary.json"
FAILURE = (
    "failure.txt"  # in place of a tool's results: the cause on one line, then the end of the log
)
UNFINISHED = ".unfinished-"


def nearest_folder(folder: StrPath) -> Path:
    """Itself, or the first above it that exists."""
    return next(path for path in (Path(folder), *Path(folder).parents) if os.path.lexists(path))


def folder_problem(folder: StrPath) -> str | None:
    nearest = nearest_folder(folder)
    if not nearest.is_dir():
        return f"{nearest} is not a folder"
    return None if os.access(nearest, os.W_OK | os.X_OK) else f"{nearest} cannot be written to"


def check_folder(folder: StrPath, files: Iterable[str], inputs: Iterable[StrPath]) -> None:
    """Refuse, before any work is done, a folder that cannot be written or would lose an input."""
    if problem := folder_problem(folder):
        raise UsageError(f"{problem}. Choose another --output.")
    sources = {Path(path).resolve() for path in inputs}
    for name in (*files, SUMMARY):
        path = Path(folder, name)
        if path.resolve() in sources:
            raise UsageError(
                f"The results would overwrite the input {path}. Choose another --output."
            )
        if path.is_dir():
            raise UsageError(
                f"{path} is a folder, where a result must go. Choose another --output."
            )


@contextmanager
def staged(folder: StrPath) -> Iterator[Path]:
    """Yield a scratch folder, and move its files into `folder` if the block succeeds.

    An old summary leaves first and the new one arrives last, so a summary marks a finished set.
    """
    Path(folder).mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=UNFINISHED, dir=folder) as scratch:
        yield Path(scratch)
        names = sorted((path.name for path in Path(scratch).iterdir()), key=SUMMARY.__eq__)
        if SUMMARY in names:
            Path(folder, SUMMARY).unlink(missing_ok=True)
        for name in names:
            Path(scratch, name).replace(Path(folder, name))


def write_summary(
    folder: Path,
    parameters: Mapping[str, object],
    inputs: Mapping[str, object],
    results: Mapping[str, object],
) -> None:
    summary = {"format": FORMAT, "version": __version__, "parameters": parameters, "inputs": inputs}
    text = json.dumps({**summary, **results}, indent=2, allow_nan=False)
    (folder / SUMMARY).write_text(text + "\n", encoding="ascii")


def read_summary(folder: Path) -> dict[str, Any]:
    summary: dict[str, Any] = json.loads((folder / SUMMARY).read_bytes())
    return summary


def sha256_of(path: StrPath) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_failure(folder: Path) -> tuple[str, str] | None:
    """The cause, and the end of the log."""
    if not (folder / FAILURE).exists():
        return None
    cause, _, log = (folder / FAILURE).read_text(encoding="utf-8", errors="replace").partition("\n")
    return cause, log


def read_versions(folder: Path) -> dict[str, str]:
    """The outside programs that made a folder."""
    if not (folder / "versions.tsv").exists():
        return {}
    lines = (folder / "versions.tsv").read_text(encoding="utf-8", errors="replace").splitlines()
    return {name: " ".join(version) for name, *version in (line.split("\t") for line in lines)}
