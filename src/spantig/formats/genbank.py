"""GenBank flat files, which Biopython parses."""

import io
import re
import warnings
from collections.abc import Iterator

from Bio import BiopythonParserWarning, SeqIO

from spantig.base.errors import InputError
from spantig.formats.fasta import fasta_record
from spantig.options.checks import StrPath

_END = re.compile(rb"^//[ \t]*\n", re.MULTILINE)
_FEATURES = re.compile(rb"^FEATURES .*?(?=^ORIGIN)", re.MULTILINE | re.DOTALL)
_LENGTH = re.compile(rb"LOCUS .*?(\d+) +bp\b")
# Annotation tools write "linear" whatever the shape, so it is not `circular=false`, which an audit
# would hold against the assembly.
_SHAPES = {"circular": " circular=true", "linear": " topology=linear"}


def as_fasta(path: StrPath, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Each record as FASTA, named by its accession, with the shape that LOCUS gives."""
    text = bytearray()
    for chunk in chunks:
        searched = max(0, text.rfind(b"\n"))
        text += chunk
        while end := _END.search(text, searched):
            yield _convert(path, bytes(text[: end.end()]).lstrip())
            del text[: end.end()]
            searched = 0
    if text.rstrip().endswith(b"\n//"):
        yield _convert(path, bytes(text).lstrip())
    elif text.strip():
        raise InputError(
            path, "the file ends inside a GenBank record. It is truncated: copy it again"
        )


def _convert(path: StrPath, text: bytes) -> bytes:
    name = b" ".join(text[:200].split()[1:2]).decode("latin-1")
    declared = _LENGTH.match(text)
    if not declared:
        raise InputError(path, f"the record {name!r} has no length in bp. Give DNA, not protein")
    # Features are slow to parse, and where most files depart from the format.
    bare = _FEATURES.sub(b"FEATURES             Location/Qualifiers\n", text).decode("latin-1")
    with warnings.catch_warnings(action="ignore", category=BiopythonParserWarning):
        record = SeqIO.read(io.StringIO(bare), "genbank")  # type: ignore[no-untyped-call]
    if not record.seq.defined:
        raise InputError(path, f"the record {name!r} has no sequence. Save the full GenBank record")
    if len(record) != int(declared[1]):
        problem = f"the record {name!r} has {len(record):,} of its {int(declared[1]):,} bases"
        raise InputError(path, f"{problem}. Copy it again")
    shape = _SHAPES.get(record.annotations.get("topology"), "")
    return fasta_record(f"{record.id}{shape} {record.description}", bytes(record.seq), width=80)
