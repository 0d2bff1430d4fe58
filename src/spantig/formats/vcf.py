"""The allele depths of a VCF or BCF file."""

import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spantig.base.arrays import Bytes, Ints
from spantig.base.errors import InputError
from spantig.formats.alignments import of_another_draft
from spantig.formats.records import Genome
from spantig.formats.streams import byte_chunks, text_lines
from spantig.formats.text import name_in
from spantig.options.checks import StrPath

_CONTIG = re.compile(rb"##contig=<(?=.*\bID=([^,>]+))(?=.*\blength=(\d+))")
_DAMAGED = "The file is truncated or damaged: copy it again"


@dataclass(frozen=True)
class AlleleDepths:
    """For ascending places in the draft and each sample, the reads of the two commonest alleles."""

    samples: list[str]
    places: Ints
    reads: Bytes


def holds_variants(path: StrPath) -> bool:
    """A pipe cannot be looked at twice, and is taken for variants if it is the only input."""
    with closing(byte_chunks(path)) as chunks:
        head = next(chunks, b"")[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \r\n")
    return head.startswith((b"#", b"BCF"))


def read_allele_depths(path: StrPath, draft: Genome) -> AlleleDepths:
    """Sites that failed a filter are skipped, and so is a second at one position."""
    numbers = {name: number for number, name in enumerate(draft.names)}
    lengths, samples, records, has_depths = draft.lengths, None, 0, False
    sites: dict[int, bytes] = {}
    for line, text in enumerate(_lines(path), 1):
        if contig := _CONTIG.match(text):
            name = name_in(contig[1])
            if name not in numbers or lengths[numbers[name]] != int(contig[2]):
                difference = f"it has no contig {name!r} of {int(contig[2]):,} bases"
                raise of_another_draft(path, draft, difference, line)
        elif text.startswith(b"#CHROM"):
            samples = [name.decode(errors="replace") for name in text.rstrip().split(b"\t")[9:]]
        elif text.strip() and not text.startswith(b"#"):
            if not samples:
                problem = "no #CHROM line names any samples. Give a VCF file of the progeny"
                raise InputError(path, problem, line)
            cells = text.strip().split(b"\t")
            if len(cells) != 9 + len(samples) or not cells[1].isdigit():
                raise InputError(path, f"the line does not fit the header. {_DAMAGED}", line)
            place = _place(path, line, cells, draft, numbers)
            keys = cells[8].split(b":")
            records, has_depths = records + 1, has_depths or b"AD" in keys
            if b"AD" in keys and cells[4] != b"." and cells[6] in (b"PASS", b"."):
                try:
                    sites.setdefault(place, _two_alleles(cells, keys.index(b"AD")))
                except (ValueError, OverflowError):
                    raise InputError(
                        path, f"AD is not a list of depths. {_DAMAGED}", line
                    ) from None
    if not samples:
        raise InputError(path, "no #CHROM line names any samples. Give a VCF file of the progeny")
    if records and not has_depths:
        remedy = "Call the variants again, as with `bcftools mpileup -a AD`"
        raise InputError(path, f"the samples have no allele depths (AD). {remedy}")
    places = sorted(sites)
    reads = np.frombuffer(b"".join(sites.pop(place) for place in places), np.uint8)
    return AlleleDepths(samples, np.array(places, np.int64), reads.reshape(-1, len(samples), 2))


def _lines(path: StrPath) -> Iterator[bytes]:
    if Path(path).is_file():
        with closing(byte_chunks(path)) as chunks:
            if next(chunks).startswith(b"BCF"):
                return _bcf_lines(path)
    return text_lines(path)


def _bcf_lines(path: StrPath) -> Iterator[bytes]:
    import pysam

    try:
        with pysam.VariantFile(str(Path(path).absolute())) as file:
            yield from str(file.header).encode().splitlines()
            yield from (str(record).encode() for record in file)
    except (OSError, ValueError) as error:
        raise InputError(path, f"this is not whole BCF ({error}). Copy it again") from None


def _place(
    path: StrPath, line: int, cells: list[bytes], draft: Genome, numbers: dict[str, int]
) -> int:
    name, position, allele = name_in(cells[0]), int(cells[1]), cells[3][:1].upper()
    if name not in numbers:
        raise of_another_draft(path, draft, f"it has no contig {name!r}", line)
    start, end = draft.offsets[numbers[name] : numbers[name] + 2].tolist()
    place = start + max(position, 1) - 1
    if place >= end or (allele in b"ACGT" and draft.bases[place] not in allele + b"N"):
        difference = f"it has no {allele.decode('latin-1')} at {position:,} of {name!r}"
        raise of_another_draft(path, draft, difference, line)
    return int(place)


def _two_alleles(cells: list[bytes], field: int) -> bytes:
    """Depths past a byte's range are scaled down."""
    alleles = 2 + cells[4].count(b",")
    lists = [
        values[field] if len(values := cell.split(b":")) > field else b"." for cell in cells[9:]
    ]
    whole = [values + b",." * (alleles - 1 - values.count(b",")) for values in lists]
    numbers = b",".join(whole).replace(b".", b"0").split(b",")
    depths = np.array(list(map(int, numbers)), np.uint32).reshape(len(lists), alleles)
    if alleles > 2:
        depths = depths[:, np.sort(np.argsort(-depths.sum(axis=0, dtype=int), kind="stable")[:2])]
    if depths.max() > 127:
        depths = np.rint(depths / np.maximum(1, depths.sum(axis=1, keepdims=True) / 254))
    return depths.astype(np.uint8).tobytes()
