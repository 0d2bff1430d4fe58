"""changes.vcf and doubtful.bed."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from spantig.base.version import __version__
from spantig.formats.bed import Feature, write_bed
from spantig.formats.records import Genome
from spantig.polish.changes import Change
from spantig.polish.doubts import Doubt

_INFO = {
    "FOR": "Reads that show the new bases",
    "AGAINST": "Reads that show the old bases",
}


def write_doubts(path: Path, doubts: Iterable[tuple[str, Doubt]], sizes: Mapping[str, int]) -> None:
    """The score is the errors to expect there in thousandths, up to BED's limit of 1,000."""
    features = (
        Feature(name, one.start, one.end, one.reason, ".", min(1000, round(1000 * one.errors)))
        for name, one in doubts
    )
    write_bed(path, features, sizes)


def write_changes(path: Path, genome: Genome, changes: Sequence[Sequence[Change]]) -> None:
    """VCF 4.2, in the coordinates of the assembly as it was given."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(f"{line}\n" for line in _header(genome))
        for name, text, own in zip(genome.names, genome, changes, strict=True):
            file.writelines(f"{name}\t{_record(text, one)}\n" for one in own)


def _header(genome: Genome) -> Iterator[str]:
    yield "##fileformat=VCFv4.2"
    yield f"##source=spantig {__version__}"
    for name, length in zip(genome.names, genome.lengths.tolist(), strict=True):
        if not re.search(r'[,<>"]', name):  # the line is optional, and has no way to quote these
            yield f"##contig=<ID={name},length={length}>"
    for key, meaning in _INFO.items():
        yield f'##INFO=<ID={key},Number=1,Type=Integer,Description="{meaning}">'
    yield "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"


def _record(text: bytes, one: Change) -> str:
    start, old, new = one.start, text[one.start : one.end], one.bases
    # No allele may be empty. It takes the base before it, or at the very start, the one after.
    if not (old and new):
        if start:
            start, old, new = start - 1, *(text[start - 1 : start] + own for own in (old, new))
        else:
            old, new = (own + text[one.end : one.end + 1] for own in (old, new))
    quality = f"{max(0, one.log_odds) * 10 / math.log(10):.0f}" if one.log_odds else "."
    reads = f"FOR={one.reads_for};AGAINST={one.reads_against}" if one.log_odds else "."
    return f"{start + 1}\t.\t{old.decode()}\t{new.decode()}\t{quality}\tPASS\t{reads}"
