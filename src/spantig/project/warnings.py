"""What a project was given but will not use, or will use twice."""

import os
from collections.abc import Iterator
from pathlib import Path

from spantig.base.wording import some_of
from spantig.formats.read_files import BARCODE
from spantig.project.model import OF_POLISH, PAIRS, Sample


def list_warnings(samples: list[Sample], sheet_of_reads: str | None) -> list[str]:
    undrafted = [own for own in samples if own.draft and own.improved.keys() <= {OF_POLISH}]
    return [
        *(
            [f"There are no progeny or pairs to improve the draft of {_naming(undrafted)}."]
            if undrafted
            else []
        ),
        *_unassembled(samples),
        *_shared_files([own for own in samples if own.is_isolate]),
        *(_new_barcodes(samples, Path(sheet_of_reads).expanduser()) if sheet_of_reads else []),
    ]


def _naming(samples: list[Sample]) -> str:
    return some_of([repr(sample.name) for sample in samples])


def _unassembled(samples: list[Sample]) -> Iterator[str]:
    unassembled: dict[str, dict[str, Sample]] = {}
    for sample in samples:
        for read_set in sample.read_sets.values():
            if not (
                read_set.assemblers or (read_set.platform == PAIRS and sample.has_use_for_pairs)
            ):
                unassembled.setdefault(read_set.platform, {})[sample.name] = sample
    for platform, own in unassembled.items():
        kind = "paired" if platform == PAIRS else platform
        yield f"No chosen assembler takes the {kind} reads of {_naming(list(own.values()))}."


def _shared_files(isolates: list[Sample]) -> Iterator[str]:
    owners: dict[tuple[int, int], Sample] = {}
    for sample in isolates:
        for file in sample.files():
            status = os.stat(file)  # noqa: PTH116
            if (owner := owners.setdefault((status.st_dev, status.st_ino), sample)) is not sample:
                yield f"{_naming([owner, sample])} both have the reads of {file}."
                break


def _new_barcodes(samples: list[Sample], sheet: Path) -> Iterator[str]:
    """A run makes a barcode's folder at its first read. Older ones were left out on purpose."""
    libraries = [own for sample in samples for own in sample.libraries.values()]
    named = {Path(path) for own in libraries for mates in own.files for path in mates if path}
    files = (file for own in libraries for file in own.inputs)
    used = named | set(map(Path, set(map(os.path.dirname, files))))
    parents = {path.parent for path in named if BARCODE.fullmatch(path.name) and path.is_dir()}
    new = sorted(
        folder.name
        for parent in parents
        for folder in parent.iterdir()
        if BARCODE.fullmatch(folder.name) and folder not in used and folder.is_dir()
        if sheet.is_file() and folder.stat().st_mtime > sheet.stat().st_mtime
    )
    if new:
        yield f"The run has written {some_of(new)} since {sheet} was made. Add rows for them."
