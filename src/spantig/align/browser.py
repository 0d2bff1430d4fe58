"""Reads aligned base for base, as sorted BAM for a genome browser."""

import logging
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig.align import minimap2
from spantig.base.dna import reverse_complement
from spantig.formats.alignments import sort_alignments
from spantig.formats.fasta import write_fasta
from spantig.formats.paf import PafRecord
from spantig.formats.records import Genome, Reads
from spantig.formats.sequences import stream_records
from spantig.formats.streams import BamAsText
from spantig.formats.text import name_in

logger = logging.getLogger(__name__)

BAM_FILES = "reads.bam", "reads.bam.csi"
_REVERSE, _SUPPLEMENTARY, _UNALIGNED = 0x10, 0x800, 0x4
_MAX_NAME = 254  # characters, by the SAM specification
_UNIQUE_QUALITY = 60


def write_bam(folder: Path, genome: Genome, reads: Reads, as_text: BamAsText, threads: int) -> None:
    import pysam

    logger.info("Aligning the reads base for base")
    with TemporaryDirectory(prefix="spantig-", dir=folder) as scratch:
        queries, targets, unsorted = (
            Path(scratch, n) for n in ("reads.fa", "contigs.fa", "all.bam")
        )
        for path, records in ((queries, reads), (targets, genome)):
            write_fasta(path, ((str(n), text) for n, text in enumerate(records)), None)
        hits = minimap2.align(queries, targets, threads)
        by_read = {int(read): list(own) for read, own in groupby(hits, lambda hit: hit.query)}
        header = pysam.AlignmentHeader.from_references(genome.names, genome.lengths.tolist())
        with pysam.AlignmentFile(str(unsorted), "wbu", header=header) as file:
            for number, (name, text) in enumerate(zip(_names(reads, as_text), reads, strict=True)):
                for line in _sam_lines(name, text, by_read.get(number, []), genome):
                    file.write(pysam.AlignedSegment.fromstring(line, header))
        sort_alignments(unsorted, folder / BAM_FILES[0], threads)


def _names(reads: Reads, as_text: BamAsText) -> Iterator[str]:
    """A pipe cannot be read again, so its reads are numbered."""
    files, dropped = reads.intake.files, reads.intake.dropped
    if not all(Path(path).is_file() for path in files) or not files:
        return (f"read_{number + 1}" for number in range(len(reads)))
    records = (record for path in files for record in stream_records(path, as_text))
    names = (
        name_in(header).encode("ascii", "replace").decode() for header, text, _ in records if text
    )
    kept = (name for number, name in enumerate(names) if number not in dropped)
    return (name[:_MAX_NAME].replace("@", "_") or "*" for name in kept)


def _sam_lines(name: str, text: bytes, hits: list[PafRecord], genome: Genome) -> Iterator[str]:
    parts = [hit for hit in hits if hit.primary]
    if not parts:
        yield f"{name}\t{_UNALIGNED}\t*\t0\t0\t*\t*\t0\t0\t{text.decode()}\t*"
    places = [_place(hit, hits, genome) for hit in parts]
    for number, (contig, position, strand, cigar, quality, edits) in enumerate(places):
        flag = _REVERSE * (strand == "-") + _SUPPLEMENTARY * (number > 0)
        bases = (reverse_complement(text) if strand == "-" else text).decode()
        others = "".join(
            ",".join(map(str, own)) + ";" for own in places if own is not places[number]
        )
        fields = (
            name,
            flag,
            contig,
            position,
            quality,
            cigar,
            "*",
            0,
            0,
            bases,
            "*",
            f"NM:i:{edits}",
        )
        yield "\t".join(map(str, fields)) + f"\tSA:Z:{others}" * bool(others)


def _place(
    hit: PafRecord, hits: list[PafRecord], genome: Genome
) -> tuple[str, int, str, str, int, int]:
    """The fields of an SA tag. A read that fits elsewhere as well has no mapping quality."""
    clips = [f"{n}S" * (n > 0) for n in (hit.query_start, hit.query_length - hit.query_end)]
    is_tied = any(
        not other.primary
        and other.matches >= hit.matches
        and other.query_start < hit.query_end
        and hit.query_start < other.query_end
        for other in hits
    )
    cigar = hit.cigar.join(clips if hit.strand == "+" else clips[::-1])
    place = genome.names[int(hit.target)], hit.target_start + 1, hit.strand, cigar
    return *place, _UNIQUE_QUALITY * (not is_tied), hit.columns - hit.matches
