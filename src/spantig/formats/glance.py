"""The first reads of a file, for sorting files before any is read. It needs no library."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from spantig.options.checks import StrPath

_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_PIECE = 1 << 14
_FASTQ = re.compile(rb"^@(.*)\n([A-Za-z]*)\n\+.*\n(.*)\n", re.MULTILINE)
_FASTA = re.compile(rb"^>(.*)\n([A-Za-z\n]*)()", re.MULTILINE)


class Read(NamedTuple):
    header: bytes
    bases: bytes
    qualities: bytes


def head_of(path: StrPath, size: int = _PIECE) -> bytes:
    """Its first bytes, unpacked, or as many as come before any damage."""
    head = b""
    with suppress(OSError, EOFError, zlib.error, lzma.LZMAError), Path(path).open("rb") as file:
        magic = file.peek(8)
        opener = next((own for start, own in _OPENERS.items() if magic.startswith(start)), None)
        stream = opener(file) if opener else file
        while len(head) < size and (piece := stream.read1(_PIECE)):
            head += piece
    return head


def first_reads(head: bytes) -> list[Read]:
    """Of FASTA, or of FASTQ with four lines to a read. The last may be cut short."""
    text = head.removeprefix(codecs.BOM_UTF8).replace(b"\r", b"").lstrip()
    pattern = {b"@": _FASTQ, b">": _FASTA}.get(text[:1])
    found = pattern.findall(text) if pattern else []
    return [Read(header, bases.replace(b"\n", b""), scores) for header, bases, scores in found]


def name_of(header: bytes) -> bytes:
    return header.split(None, 1)[0] if header.strip() else b""


def are_mates(first: bytes, second: bytes) -> bool:
    """Names are equal but for one mark: /1 and /2, _R1 and _R2, or Sanger's .f and .r."""
    one, other = name_of(first), name_of(second)
    marks = (one[-1:] + other[-1:]).lower()
    return one == other or (one[:-1] == other[:-1] and marks in (b"12", b"21", b"13", b"fr", b"rf"))
