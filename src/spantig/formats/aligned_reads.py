"""The reads of a BAM file that is aligned to an assembly."""

import logging
from collections.abc import Iterator

from spantig import _core
from spantig.base.errors import InputError
from spantig.formats.alignments import check_contigs
from spantig.formats.bam_header import after_header
from spantig.formats.records import Genome
from spantig.options.checks import StrPath

logger = logging.getLogger(__name__)


def aligned_as_text(assembly: Genome, path: StrPath, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """As FASTQ. The file may as well be unaligned, but not aligned to something else."""
    alignments, reads = after_header(path, chunks), _core.BamReads()
    if alignments.contigs:
        check_contigs(path, alignments.contigs, assembly)
    try:
        yield from map(reads.feed, alignments.records)
        reads.finish()
    except _core.ParseError as error:
        raise InputError(path, str(error)) from None
    if not reads.unaligned:
        logger.warning(
            "%s has no unaligned read. If those were filtered out, a lost replicon "
            "cannot be found.",
            path,
        )
