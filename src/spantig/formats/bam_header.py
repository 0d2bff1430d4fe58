"""The header of unpacked BAM."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from spantig.base.errors import InputError
from spantig.formats.text import name_in
from spantig.options.checks import StrPath

DAMAGED = "the file is truncated or damaged. Copy it again"


@dataclass(frozen=True)
class Alignments:
    """`records` is the rest of the unpacked BAM, in chunks."""

    header: str
    contigs: dict[str, int]
    records: Iterator[bytes]

    def lines(self, kind: str) -> list[dict[str, str]]:
        """The header's lines of one kind, such as RG."""
        matching = (line.split("\t") for line in self.header.splitlines() if line[1:3] == kind)
        return [{field[:2]: field[3:] for field in fields[1:]} for fields in matching]


def after_header(path: StrPath, chunks: Iterator[bytes]) -> Alignments:
    held = bytearray()

    def take(size: int) -> bytes:
        while len(held) < size:
            if (chunk := next(chunks, None)) is None:
                raise InputError(path, DAMAGED)
            held.extend(chunk)
        taken = bytes(held[:size])
        del held[:size]
        return taken

    def number() -> int:
        return int.from_bytes(take(4), "little")

    take(4)
    header = take(number()).decode(errors="replace")
    contigs = [(take(number()).rstrip(b"\0"), number()) for _ in range(number())]
    if len(dict(contigs)) < len(contigs):
        raise InputError(path, "the header names a contig twice. Align the reads again")
    named = {name_in(name): length for name, length in contigs}
    return Alignments(header, named, chain([bytes(held)], chunks))
