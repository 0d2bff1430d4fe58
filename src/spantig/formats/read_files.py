"""The files of reads that a folder or a pattern stands for."""

import filecmp
import glob
import logging
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from spantig.base.errors import InputError
from spantig.base.wording import counted
from spantig.formats.glance import are_mates, first_reads, head_of
from spantig.formats.results import SUMMARY
from spantig.options.checks import StrPath

logger = logging.getLogger(__name__)

SUFFIX = re.compile(
    r"\.(?P<format>fastq|fq|u?bam|fasta|fa|fna|fas)(\.(gz|bgz|bz2|xz|zst))?$", re.IGNORECASE
)
# As Oxford Nanopore and PacBio name them.
BARCODE = re.compile(r"(barcode\d+|(?<![a-z])bc\d{4}(--bc\d{4})?)(?![a-z0-9])", re.IGNORECASE)
# Where MinKNOW, Guppy and PacBio's instruments put their good reads.
PASSED = re.compile(r"((fastq|bam)_)?pass(_duplex)?|hifi_reads")
# The 1 or 2 of sample_1.fq, sample.R1.fq or sample_S1_L001_R1_001.fastq.gz.
MATE_MARK = re.compile(
    r"(?<=[._-])R?(?P<mate>[12])(?=([._-]\d{3})?([._-]trim\w*)?(\.[A-Za-z]\w*)*$)"
)
# Reads that belong to no sample, that failed, or that are only Illumina's indexes.
_SET_ASIDE = re.compile(
    r"(^|[._-])(unclassified|undetermined|unassigned|fail_reads)($|[._-])"
    r"|^((fastq|bam)_)?fail(_duplex)?$|_I[12]_001\.",
    re.IGNORECASE,
)
_UNFINISHED = (".tmp", ".part", ".partial")
_NO_READS = {"assembly.fasta", "discarded.fasta", "missing.fasta", "forms.fasta"}  # of a stage
_MAX_SHORT_READ = 1000
_GLANCE = 1 << 17  # bytes that hold a whole long read


def is_pattern(text: str) -> bool:
    """A name that is there is never one, whatever its letters."""
    if os.path.lexists(text):
        return False
    return "*" in text or "?" in text or bool("[" in text and _matches(text))


def is_set_aside(name: str) -> bool:
    return bool(_SET_ASIDE.search(name))


def find_files(source: StrPath) -> list[str]:
    """In the order of their names, with numbers by value. A file or a pipe stands for itself."""
    text = os.fspath(source)
    if text == "-":
        return [text]
    if is_pattern(text):
        found = (
            files_in(own) if Path(own).is_dir() else reads_among([own]) for own in _matches(text)
        )
        return [file for own in found for file in own]
    return files_in(text) if Path(text).is_dir() else [text]


def files_in(folder: StrPath) -> list[str]:
    """At any depth. FASTA beside reads with qualities is taken for a genome, and left out."""
    files = list(_walk(Path(folder), frozenset()))
    return [file for file in files if not is_fasta(file)] or files


def holds_barcodes(folder: Path) -> bool:
    """Whether it has several, or MinKNOW's folder of them, and is not named for one itself."""
    entries = entries_of(folder)
    named = {found[0].lower() for own in entries if (found := BARCODE.search(own.name))}
    folders = [own for own in entries if own.is_dir() and not is_set_aside(own.name)]
    if PASSED.fullmatch(folder.name) and len(folders) > 1:  # which have their aliases for names
        return True
    passed = (own for own in folders if PASSED.fullmatch(own.name))
    return (len(named) > 1 and not BARCODE.search(folder.name)) or any(map(holds_barcodes, passed))


def is_fasta(file: str) -> bool:
    suffix = SUFFIX.search(file)
    return bool(suffix and suffix["format"].lower() in ("fasta", "fa", "fna", "fas"))


def entries_of(folder: Path) -> list[Path]:
    """All but the hidden."""
    try:
        entries = [entry for entry in folder.iterdir() if not entry.name.startswith(".")]
    except OSError as error:
        raise InputError(
            folder, f"cannot be read ({error.strerror}). Check its permissions"
        ) from error
    return sorted(entries, key=lambda entry: _in_order(entry.name))


def reads_among(files: Iterable[str]) -> list[str]:
    return [file for file in files if SUFFIX.search(file) or _starts_as_reads(file)]


def split_mates(files: Sequence[str]) -> tuple[list[str], list[list[str]]]:
    """The files of long reads, and the pairs of mate files."""
    known, lanes = set(files), []
    for file in files:
        name = Path(file).name
        if (mark := MATE_MARK.search(name)) and mark["mate"] == "1":
            mate = file.removesuffix(name) + f"{name[: mark.start('mate')]}2{name[mark.end() :]}"
            if mate in known and _hold_mates(file, mate, is_marked=mark[0][0] == "R"):
                lanes.append([file, mate])
    paired = {file for lane in lanes for file in lane}
    return [file for file in files if file not in paired], lanes


def long_read_files(source: StrPath) -> list[str]:
    """As `find_files`, for one sample. Mate files beside its long reads are left out."""
    files = find_files(source)
    if files == [os.fspath(source)]:
        return files
    if Path(source).is_dir() and holds_barcodes(Path(source)):
        raise InputError(
            source,
            "the folder holds several barcodes. Give one of them, assemble each with "
            "`spantig init DIR --reads FOLDER`, or pool them with the pattern FOLDER/*",
        )
    long, lanes = split_mates(files)
    if long and lanes:
        logger.warning("Left out of %s, as mates: %s.", source, counted(2 * len(lanes), "file"))
    return long or files


def no_files(source: StrPath) -> InputError:
    cause = "the folder holds no FASTQ, FASTA or BAM file"
    if not Path(source).is_dir():
        cause = "no FASTQ, FASTA or BAM file fits the pattern"
    return InputError(source, f"{cause}. Check the path, and that the sample gave any reads")


def lanes_of(first: StrPath, second: StrPath | None = None) -> list[list[str]]:
    """The files of two patterns are mates in the order of their names."""
    sources = [first] if second is None else [first, second]
    files = [find_files(source) for source in sources]
    for source, own in zip(sources, files, strict=True):
        if not own:
            raise no_files(source)
    if len(files[0]) != len(files[-1]):
        problem = f"this is {counted(len(files[0]), 'file')}, and {second} is {len(files[-1]):,}"
        raise InputError(first, f"{problem}. Give each file its mate")
    if second is None and len(files[0]) > 1:  # a folder of mate files
        interleaved, lanes = split_mates(files[0])
        return [*lanes, *([file] for file in interleaved)]
    return list(map(list, zip(*files, strict=True)))


def repeated_files(files: Sequence[str]) -> dict[int, str]:
    """The places of those that are an earlier file, or a copy of it, and that file for each."""
    by_size: dict[int, list[str]] = {}
    repeated = {}
    for number, file in enumerate(files):
        if not (Path(file).is_file() and os.access(file, os.R_OK) and head_of(file, 1)):
            continue
        earlier = by_size.setdefault(Path(file).stat().st_size, [])
        if twin := next((own for own in earlier if filecmp.cmp(own, file, shallow=False)), None):
            repeated[number] = twin
        else:
            earlier.append(file)
    return repeated


def _matches(pattern: str) -> list[str]:
    return sorted(glob.glob(pattern, recursive=True), key=_in_order)  # noqa: PTH207


def _in_order(name: str) -> tuple[list[str | int], str]:
    parts = re.split(r"([0-9]+)", name)
    return [int(part) if number % 2 else part for number, part in enumerate(parts)], name


def _walk(folder: Path, above: frozenset[Path]) -> Iterator[str]:
    """`above` stops a link that leads back up."""
    if (real := folder.resolve()) in above:
        return
    is_of_stage = (folder / SUMMARY).exists()
    entries = entries_of(folder)
    # In a folder that is asked for by such a name, the files have it too.
    for entry in [own for own in entries if not is_set_aside(own.name)] or entries:
        if entry.is_dir():
            yield from _walk(entry, above | {real})
        elif not (is_of_stage and entry.name in _NO_READS):
            yield from reads_among([str(entry)])


def _starts_as_reads(file: str) -> bool:
    if file.endswith(_UNFINISHED) or not Path(file).is_file():
        return False
    head = head_of(file, _GLANCE)
    return head.startswith(b"BAM\1") or any(read.bases for read in first_reads(head))


def _hold_mates(first: str, second: str, *, is_marked: bool) -> bool:
    """MinKNOW numbers its files too, so a bare 1 and 2 need the reads to agree."""
    ones, others = first_reads(head_of(first)), first_reads(head_of(second))
    if any(len(read.bases) > _MAX_SHORT_READ for read in (*ones, *others)):
        return False
    return is_marked or bool(ones and others and are_mates(ones[0].header, others[0].header))
