"""The samples in a sequencer's folder: one for each barcode, subfolder or file."""

import glob
import logging
import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from spantig.base.errors import InputError
from spantig.formats.read_files import (
    BARCODE,
    MATE_MARK,
    SUFFIX,
    entries_of,
    files_in,
    find_files,
    is_fasta,
    is_set_aside,
    reads_among,
    split_mates,
)
from spantig.project.minknow import (
    BATCH_FILE,
    KINDS,
    Barcode,
    Run,
    barcode_name,
    find_runs,
    find_sheet,
    read_barcodes,
)
from spantig.project.names import folder_for, tidy

logger = logging.getLogger(__name__)

# What bcl2fastq puts after a sample's name.
_ILLUMINA = re.compile(r"(_S\d+)?(_L\d{3})?$")
_OF_KIND = re.compile(rf"[._-]({KINDS})$", re.IGNORECASE)


@dataclass
class Found:
    """A sample. `reads` are files, folders or patterns, and `files` counts what they stand for."""

    name: str
    notes: str = ""
    reads: list[str] = field(default_factory=list)
    lanes: list[list[str]] = field(default_factory=list)
    files: int = 0


@dataclass
class Plate:
    samples: list[Found] = field(default_factory=list)
    sheets: list[Path] = field(default_factory=list)  # which named them
    set_aside: list[Path] = field(default_factory=list)


def discover(folder: Path) -> Plate:
    """Two runs are never pooled, since one barcode may be two samples."""
    if not folder.is_dir():
        cause = "this is not a folder" if folder.exists() else "the folder does not exist"
        raise InputError(folder, f"{cause}. Give the folder of a run, such as its fastq_pass")
    plate = Plate()
    found = [
        (run.folder.parts[len(folder.parts) :], _samples_of(run, plate))
        for run in find_runs(folder)
    ]
    runs = [(parts, samples) for parts, samples in found if samples]
    tops = Counter(parts[:1] for parts, _ in runs)
    for parts, samples in runs:
        if len(runs) > 1 and (prefix := " ".join(parts if tops[parts[:1]] > 1 else parts[:1])):
            for one in samples:
                one.name = f"{prefix} {one.name}" if len(samples) > 1 else prefix
        plate.samples += samples
    if not any(one.files for one in plate.samples):
        remedy = "Give the folder of a basecalled run, such as its fastq_pass"
        raise InputError(folder, f"no sample here has a FASTQ, FASTA or BAM file. {remedy}")
    _name_apart(plate.samples)
    return plate


def _samples_of(run: Run, plate: Plate) -> list[Found]:
    samples: dict[str, Found] = {}
    for root in run.roots:
        for name, source, files in _groups(root, run, plate.set_aside):
            one = samples.setdefault(name, Found(name))
            long, lanes = split_mates(files)
            one.lanes += lanes
            one.files += len(files)
            if long or not lanes:
                one.reads += [source] if source else long
    if samples and (sheet := find_sheet(run)):
        named = "\n".join([str(run.folder), *_some_files(run)])
        try:
            _name_by_sheet(samples, read_barcodes(sheet, named), run)
            plate.sheets.append(sheet)
        except InputError as error:
            logger.warning("The sample sheet is not used. %s", error)
    return list(samples.values())


def _groups(
    root: Path, run: Run, set_aside: list[Path]
) -> Iterator[tuple[str, str | None, list[str]]]:
    """Each name, with a folder or pattern that is all its own if there is one, and its files."""
    entries = entries_of(root)
    loose = reads_among(str(own) for own in entries if not own.is_dir())
    above_runs = {path for own in run.other_runs for path in (own, *own.parents)}
    folders = [own for own in entries if own.is_dir() and own not in above_runs]
    set_aside += [own for own in (*folders, *map(Path, loose)) if is_set_aside(own.name)]
    inside = {own: files_in(own) for own in folders if own not in set_aside}
    if not all(is_fasta(file) for files in (loose, *inside.values()) for file in files):
        set_aside += [Path(file) for file in loose if is_fasta(file)]
    for folder, files in inside.items():
        if files or BARCODE.search(folder.name) or root != run.folder:
            yield folder.name, str(folder), files
    loose = [file for file in loose if Path(file) not in set_aside]
    paired = {file for lane in split_mates(loose)[1] for file in lane}
    by_name: dict[str, list[str]] = {}
    for file in loose:
        by_name.setdefault(_name_of(Path(file), run, file in paired), []).append(file)
    is_whole = len(by_name) == 1 < len(loose) == len(entries)
    for name, files in by_name.items():
        yield name, str(root) if is_whole else _pattern_for(name, root, files), files


def _name_of(file: Path, run: Run, is_mate: bool) -> str:
    if BARCODE.fullmatch(file.parent.name):
        return file.parent.name
    if batch := BATCH_FILE.match(file.name):
        return batch["alias"] or run.folder.name
    if barcode := BARCODE.search(file.name):
        return barcode[0]
    if file.name.startswith("fastq_runid_"):  # Guppy's batches
        return run.folder.name
    stem = SUFFIX.sub("", file.name)
    if is_mate and (mark := MATE_MARK.search(file.name)):
        stem = _ILLUMINA.sub("", file.name[: mark.start() - 1], count=1)
    return _OF_KIND.sub("", stem) or file.name


def _pattern_for(name: str, root: Path, files: list[str]) -> str | None:
    """Of a barcode's batches, so that those which the run has yet to write are found too."""
    pattern = os.path.join(glob.escape(str(root)), f"*_{glob.escape(name)}_*")  # noqa: PTH118
    are_batches = all(BATCH_FILE.match(Path(file).name) for file in files)
    return pattern if are_batches and find_files(pattern) == files else None


def _some_files(run: Run) -> Iterator[str]:
    for entry in entries_of(run.roots[0]):
        yield from (own.name for own in (entries_of(entry)[:1] if entry.is_dir() else [entry]))


def _name_by_sheet(samples: dict[str, Found], barcodes: list[Barcode], run: Run) -> None:
    """MinKNOW names a folder by its alias if it had the sheet from the start."""
    by_barcode = {
        barcode_name(name): one for name, one in samples.items() if BARCODE.fullmatch(name)
    }
    for row in barcodes:
        one = by_barcode.get(row.name) or samples.get(row.alias if row.name else run.folder.name)
        if not one and BARCODE.fullmatch(row.name) and run.roots != [run.folder]:
            # It gave no read, so it has no folder, but the run may not have ended.
            own = row.name if by_barcode else row.alias or row.name
            pattern = os.path.join(glob.escape(str(run.roots[0] / own)), "*")  # noqa: PTH118
            one = samples[row.name] = Found(row.name, reads=[pattern])
        if one:
            one.name = row.alias or one.name
            one.notes = ", ".join(filter(None, [row.name * (row.name != one.name), row.kind]))
        elif row.name:
            logger.warning("The sample sheet has %r, for which there are no reads.", row.name)


def _name_apart(samples: list[Found]) -> None:
    """A sheet would refuse two names that share a folder, or one that starts with #."""
    taken: set[str] = set()
    for one in samples:
        name = stem = tidy(one.name.lstrip("# ")) or "sample"
        number = 1
        while folder_for(name).casefold() in taken:
            name = f"{stem} {(number := number + 1)}"
        if name != stem:
            logger.warning("Two samples would be called %r. The second is %r.", stem, name)
        taken.add(folder_for(name).casefold())
        one.name = name
