"""Writing FASTA."""

from collections.abc import Iterable
from pathlib import Path


def fasta_record(header: str, sequence: bytes, width: int | None) -> bytes:
    """With no width, the sequence is one line."""
    lines = (
        [sequence[i : i + width] for i in range(0, len(sequence), width)] if width else [sequence]
    )
    return b"\n".join([f">{header}".encode(), *lines, b""])


def write_fasta(path: Path, records: Iterable[tuple[str, bytes]], width: int | None = 80) -> None:
    with path.open("wb") as file:
        file.writelines(fasta_record(header, sequence, width) for header, sequence in records)
