"""A sequence file or pipe, in any compression and encoding, as chunks of FASTA or FASTQ text."""

import codecs
import io
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import chain
from os import fspath
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from spantig.base.errors import InputError
from spantig.formats import bgzf
from spantig.formats.bam_header import after_header
from spantig.formats.text import wide_encoding
from spantig.options.checks import StrPath

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_CHUNK, _PACKED_CHUNK = 1 << 20, 1 << 17
_CHUNKS_AHEAD = 4
_COMPRESSIONS = {
    b"\x1f\x8b": "gz",
    b"BZh": "bz2",
    b"\xfd7zXZ\x00": "xz",
    b"\x28\xb5\x2f\xfd": "zst",
    b"\x50\x2a\x4d\x18": "zst",  # the skippable frame with which pzstd starts
}


class _Sniffed(io.RawIOBase):
    """A stream whose first and last bytes are known, though it may be a pipe."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.head = self._unread = stream.read(32)
        self.tail = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        room = memoryview(buffer).cast("B")
        data = self._unread[: len(room)] or self._stream.read(len(room))
        self._unread = self._unread[len(data) :]
        room[: len(data)] = data
        self.tail = (self.tail + data[-len(bgzf.END) :])[-len(bgzf.END) :]
        return len(data)

    def chunks(self, size: int = _CHUNK) -> Iterator[bytes]:
        """All of a stream that is yet to be read, with no copies."""
        rest = iter(lambda: self._stream.read(size), b"")
        for chunk in chain([self.head + next(rest, b"")], rest):
            self.tail = (self.tail + chunk[-len(bgzf.END) :])[-len(bgzf.END) :]
            yield chunk


# Turns the chunks of unpacked BAM into text, for a command that takes aligned reads too.
BamAsText = Callable[[StrPath, Iterator[bytes]], Iterator[bytes]]


def text_chunks(path: StrPath, aligned: BamAsText | None = None) -> Iterator[bytes]:
    """Yield the file's text, with every line ending in a newline alone. `-` is standard input."""

    def as_text(stream: _Sniffed) -> Iterator[bytes]:
        if stream.head.startswith(b"BAM\1"):
            return aligned(path, stream.chunks()) if aligned else _bam_as_text(path, stream)
        if stream.head.startswith((b"@HD\tVN:", b"@SQ\tSN:", b"CRAM")):
            remedy = "`samtools view -b`" if aligned else "`samtools fastq`"
            raise InputError(path, f"this is SAM or CRAM. Convert it with {remedy}")
        return _genbank_as_fasta(path, _plain_newlines(_as_utf8(stream)))

    return _unpacked(path, None, as_text, by_blocks=False)


def read_ahead(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The same, with the next ones read and unpacked by another thread."""
    with ThreadPoolExecutor(1) as pool:
        ahead = deque(pool.submit(next, chunks, None) for _ in range(_CHUNKS_AHEAD))
        while (chunk := ahead.popleft().result()) is not None:
            ahead.append(pool.submit(next, chunks, None))
            yield chunk


def byte_chunks(path: StrPath, source: BinaryIO | None = None) -> Generator[bytes]:
    """Yield the file's bytes, unpacked. With a `source`, the path only names it in messages."""
    return _unpacked(path, source, _Sniffed.chunks, by_blocks=True)


def _unpacked(
    path: StrPath,
    source: BinaryIO | None,
    read: Callable[[_Sniffed], Iterator[bytes]],
    *,
    by_blocks: bool,
) -> Generator[bytes]:
    with ExitStack() as stack:
        stream = _Sniffed(source or _open(path, stack))
        layers = []
        try:
            if by_blocks and bgzf.is_bgzf(stream.head):
                layers.append(stream)
                yield from bgzf.unpack_blocks(stream.chunks(_PACKED_CHUNK))
            else:
                while (unpacked := _unpack(stream, stack)) is not None:
                    layers.append(stream)
                    stream = _Sniffed(unpacked)
                yield from read(stream)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # each decompressor has exception types of its own
            state = (
                "truncated" if isinstance(error, EOFError) else f"truncated or damaged ({error})"
            )
            raise InputError(path, f"the file is {state}. Copy it again") from error
        if any(bgzf.is_bgzf(layer.head) and layer.tail != bgzf.END for layer in layers):
            raise InputError(
                path, "the file is truncated (it lacks bgzip's end mark). Copy it again"
            )


def text_lines(path: StrPath) -> Iterator[bytes]:
    """The lines of a table of any size, without their ends or a byte-order mark."""
    unfinished = b""
    for number, chunk in enumerate(text_chunks(path)):
        text = unfinished + chunk if number else chunk.removeprefix(codecs.BOM_UTF8)
        *lines, unfinished = text.split(b"\n")
        yield from lines
    if unfinished:
        yield unfinished


def is_compressed(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(8).startswith(tuple(_COMPRESSIONS))


def may_hold_sequences(path: Path) -> bool:
    """A glance at its first bytes, which unpacks nothing."""
    with path.open("rb") as file:
        head = file.read(4096)
    text = head.removeprefix(codecs.BOM_UTF8).lstrip()
    starts = (b">", b"@", b"LOCUS ", b"BAM\1")
    return (
        bool(wide_encoding(head))
        or head.startswith(tuple(_COMPRESSIONS))
        or not text
        or text.startswith(starts)
    )


def compressed_output(path: Path) -> BinaryIO:
    """A quick gzip file whose bytes depend on its content alone."""
    from xopen import xopen

    return xopen(path, "wb", compresslevel=1, threads=0, format="gz")


def _open(path: StrPath, stack: ExitStack) -> BinaryIO:
    if fspath(path) == "-":
        return sys.stdin.buffer
    try:
        return stack.enter_context(Path(path).open("rb"))
    except OSError as error:
        raise InputError(
            path, f"cannot be read ({error.strerror}). Give the path of a sequence file"
        ) from error


def _unpack(stream: _Sniffed, stack: ExitStack) -> BinaryIO | None:
    for magic, compression in _COMPRESSIONS.items():
        if stream.head.startswith(magic):
            from xopen import xopen

            packed = io.BufferedReader(stream)
            return stack.enter_context(xopen(packed, "rb", threads=0, format=compression))
    return None


def _as_utf8(stream: _Sniffed) -> Iterator[bytes]:
    chunks = stream.chunks()
    if not (encoding := wide_encoding(stream.head)):
        return chunks
    return (text.encode() for text in codecs.iterdecode(chunks, encoding))


def _plain_newlines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        text = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text


def _genbank_as_fasta(path: StrPath, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Text in any other format passes unchanged."""
    first = next(chunks, b"")
    if not first.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"LOCUS "):
        return chain([first], chunks)
    from spantig.formats.genbank import as_fasta

    return as_fasta(path, chain([first.removeprefix(codecs.BOM_UTF8).lstrip()], chunks))


def _bam_as_text(path: StrPath, stream: _Sniffed) -> Iterator[bytes]:
    from spantig import _core

    reads = _core.BamReads()
    try:
        for chunk in after_header(path, stream.chunks()).records:
            text = reads.feed(chunk)
            if reads.aligned_or_paired:
                problem = "the BAM file holds aligned or paired reads"
                raise InputError(path, f"{problem}. Convert it with `samtools fastq`")
            yield text
        reads.finish()
    except _core.ParseError as error:
        raise InputError(path, str(error)) from None
