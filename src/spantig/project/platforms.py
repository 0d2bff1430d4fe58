"""The platform of reads whose sheet gives none, for the assemblers that must be told."""

import re
from collections.abc import Sequence

from spantig.formats.glance import first_reads, head_of

LONG = "long"  # the platform and the library of long reads whose sheet names neither
# The most errors that the other assemblers' presets expect, as Flye's manual gives them.
PLATFORM_UP_TO = {"exact": 0, "pacbio-hifi": 0.01, "nanopore-hq": 0.05, "nanopore": 1}

_GLANCE = 1 << 19
# PacBio names a read by its movie and its well, and then a subread by its place.
_PACBIO = re.compile(rb"\bm\w+_\d+_\d+\w*/\d+/(?P<subread>\d+_\d+)?")
_NANOPORE = re.compile(rb"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


def guess_platform(files: Sequence[str]) -> str:
    """By the names and the qualities of the first reads, or else the most tolerant preset."""
    head = next(filter(None, (head_of(file, _GLANCE) for file in files)), b"")
    reads = first_reads(head)
    names = b"\n".join(read.header for read in reads) or head
    if pacbio := _PACBIO.search(names):
        return "pacbio-clr" if pacbio["subread"] else "pacbio-hifi"
    if not (scores := b"".join(read.qualities for read in reads)):
        # Only the basecallers of accurate reads write BAM.
        return "nanopore-hq" if head.startswith(b"BAM\1") else "nanopore"
    errors = sum(scores.count(own) * 10 ** ((33 - own) / 10) for own in set(scores)) / len(scores)
    if errors <= PLATFORM_UP_TO["pacbio-hifi"] and not _NANOPORE.search(names):
        return "pacbio-hifi"
    return "nanopore-hq" if errors <= PLATFORM_UP_TO["nanopore-hq"] else "nanopore"
