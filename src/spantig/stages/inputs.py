"""The workflow's steps that take users' files in: downloads, checksums and plain copies."""

import logging
import shutil
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import BinaryIO

import numpy as np

from spantig.base.errors import InputError
from spantig.formats.fastq import as_fastq, read_pairs, with_reads
from spantig.formats.read_files import lanes_of
from spantig.formats.records import Reads
from spantig.formats.results import sha256_of, staged, write_summary
from spantig.formats.sequences import read_genome, store_reads, write_genome
from spantig.formats.streams import compressed_output
from spantig.formats.tables import write_table
from spantig.options.checks import StrPath, Topology
from spantig.report.reads import draw_reads
from spantig.stats.contiguity import n50
from spantig.stats.qualities import read_qualities

logger = logging.getLogger(__name__)

_AS_TEXT = bytes(min(score + 33, 126) for score in range(256))


def download_reference(accessions: Sequence[str], output: Path, ncbi: dict[str, str]) -> None:
    """`ncbi` is that section of the config."""
    from spantig.ncbi.cache import cached_genome
    from spantig.ncbi.client import Client

    client = Client(
        Path(ncbi["cache"]).expanduser(), ncbi["eutils_url"], ncbi["datasets_url"], ncbi["email"]
    )
    parts = [cached_genome(accession, client) for accession in accessions]
    with staged(output.parent) as folder, (folder / output.name).open("wb") as file:
        for part in parts:
            with part.open("rb") as member:  # gzip files may be concatenated
                shutil.copyfileobj(member, file)


def write_checksums(files: Sequence[str], output: Path) -> None:
    rows = [(file, Path(file).stat().st_size, sha256_of(file)) for file in files]
    with staged(output.parent) as folder:
        write_table(folder / output.name, ("file", "bytes", "sha256"), rows)


def copy_genome(genome: StrPath, output: Path, topology: Topology | None = None) -> None:
    with staged(output.parent) as folder:
        write_genome(folder / output.name, read_genome(genome, topology))


def copy_reads(files: Sequence[Sequence[str]], output: Path, *, paired: bool) -> None:
    """Write a library as one FASTQ file, with mates interleaved and every read named by number."""
    with staged(output.parent) as folder, compressed_output(folder / output.name) as file:
        if paired:
            counts = _copy_pairs([lane for given in files for lane in lanes_of(*given)], file)
            write_summary(folder, {"paired": True}, {"reads": files}, counts)
            return
        reads = store_reads([path for (path,) in files], folder, threads=1)
        for number, size in enumerate(reads.lengths.tolist()):
            scores = reads.core.qualities(number, 0, size) if reads.core.has_qualities else b""
            qualities = scores.translate(_AS_TEXT) if scores.strip(b"\0") else b""
            file.write(as_fastq(b"read_%d" % (number + 1), reads[number], qualities))
        describe_reads(folder, reads, {"reads": files})


def describe_reads(folder: Path, reads: Reads, inputs: Mapping[str, object]) -> None:
    """Write the summary and the figure of a library of single reads."""
    lengths, qualities = reads.lengths, read_qualities(reads)
    results = {
        "reads": len(reads),
        "total_length": reads.total_length,
        "n50": n50(lengths),
        "quality": round(float(np.median(qualities)), 1) if len(qualities) else None,
        "length_percentiles": np.percentile(lengths, np.arange(0.5, 100)).astype(int).tolist(),
        "files": len(reads.intake.files),
        **asdict(reads.intake.left_out),
    }
    (folder / "reads.svg").write_bytes(draw_reads(lengths, qualities))
    write_summary(folder, {"paired": False}, inputs, results)


def _copy_pairs(lanes: list[list[str]], file: BinaryIO) -> dict[str, int]:
    lengths: Counter[int] = Counter()
    kept = empty = 0
    for first, *second in (used := with_reads(lanes)):
        for reads in read_pairs(first, next(iter(second), None)):
            if not all(read.bases for read in reads):
                empty += 1
                continue
            kept += 1
            for mate, (_, bases, qualities) in enumerate(reads, 1):
                file.write(as_fastq(b"read_%d/%d" % (kept, mate), bases, qualities))
                lengths[len(bases)] += 1
    if not kept:
        raise InputError(lanes[0][0], "every pair has an empty read. Check the step that wrote it")
    if empty:
        logger.warning("Skipped as empty: %d.", empty)
    sizes, counts = np.array(list(lengths.items())).T
    return {
        "reads": int(counts.sum()),
        "total_length": int(sizes @ counts),
        "n50": n50(sizes, counts),
        "empty_reads": 2 * empty,
        "empty_files": sum(map(len, lanes)) - sum(map(len, used)),
    }
