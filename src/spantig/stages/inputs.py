"""The workflow's steps that take users' files in: downloads, checksums and plain copies."""

import logging
import shutil
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from spantig.base.errors import InputError
from spantig.formats.fastq import Read, read_pairs, single_reads
from spantig.formats.results import sha256_of, staged, write_summary
from spantig.formats.sequences import read_genome, write_genome
from spantig.formats.streams import compressed_output
from spantig.formats.tables import write_table
from spantig.options.checks import StrPath, Topology
from spantig.stats.contiguity import n50

logger = logging.getLogger(__name__)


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
    marks = (b"/1", b"/2") if paired else (b"",)
    lengths: Counter[int] = Counter()
    kept = empty = 0
    with staged(output.parent) as folder:
        with compressed_output(folder / output.name) as file:
            for reads in _templates(files, paired):
                if not all(read.bases for read in reads):
                    empty += 1
                    continue
                kept += 1
                for read, mark in zip(reads, marks, strict=True):
                    file.write(read.as_fastq(b"read_%d%b" % (kept, mark)))
                    lengths[len(read.bases)] += 1
        if not kept:
            raise InputError(
                files[0][0], "every pair has an empty read. Check the step that wrote it"
            )
        if empty:
            logger.warning("Skipped as empty: %d.", empty)
        sizes, counts = np.array(list(lengths.items())).T
        results = {
            "reads": int(counts.sum()),
            "total_length": int(sizes @ counts),
            "n50": n50(sizes, counts),
            "empty_reads": empty * len(marks),
        }
        write_summary(folder, {"paired": paired}, {"reads": files}, results)


def _templates(files: Sequence[Sequence[str]], paired: bool) -> Iterator[tuple[Read, ...]]:
    for first, *second in files:
        yield from (
            read_pairs(first, next(iter(second), None)) if paired else zip(single_reads(first))
        )
