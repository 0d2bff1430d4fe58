"""Reading a cross: its alignments or variants, at once or in the workflow's jobs."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

import numpy as np

from spantig.base.errors import UsageError
from spantig.formats.alignments import sort_alignments
from spantig.formats.records import Genome
from spantig.formats.results import read_summary, staged, write_summary
from spantig.formats.sequences import read_genome, write_genome
from spantig.formats.vcf import holds_variants, read_allele_depths
from spantig.options.checks import StrPath
from spantig.options.refine import RefineOptions
from spantig.project.names import names_of_files
from spantig.refine.counts import Counts, counts_of_variants, pool_tallies
from spantig.refine.tally import TOTALS, Tally, tally_alignments

SORTED = "alignments.bam"
_MAX_PLAIN_BASES = 1_000_000_000  # of all progeny. Below it, time is worth more than disk


@dataclass(frozen=True)
class Progeny:
    """`totals` has each one's tally of reads, and is empty for a VCF file."""

    counts: Counts
    totals: list[dict[str, Any]]

    def summed(self) -> Counter[str]:
        return Counter({key: sum(own[key] for own in self.totals) for key in TOTALS})


def read_progeny(
    paths: list[str], draft: Genome, thresholds: RefineOptions, threads: int
) -> Progeny:
    if not paths:
        raise UsageError("There are no progeny. Give a file of alignments for each, or a VCF file.")
    # A pipe cannot be looked at twice, and the alignments of one progeny would be of no use.
    variants = [len(paths) == 1 if _is_pipe(path) else holds_variants(path) for path in paths]
    if variants == [True]:
        return read_variants(paths[0], draft)
    if any(variants):
        problem = f"{paths[variants.index(True)]} is a VCF file, and is not the only input"
        raise UsageError(f"{problem}. Give one with all progeny, as from `bcftools merge`.")
    names = [name.encode(errors="backslashreplace").decode() for name in names_of_files(paths)]
    return count_alleles(names, paths, draft, thresholds, threads)


def read_variants(path: str, draft: Genome) -> Progeny:
    return Progeny(counts_of_variants(read_allele_depths(path, draft)), [])


def count_alleles(
    names: list[str],
    paths: Sequence[StrPath],
    draft: Genome,
    thresholds: RefineOptions,
    threads: int,
    share: float = 1.0,
) -> Progeny:
    """Only a `share` of each file's fragments is read."""
    with _scratch(draft) as (scratch, plain_draft):
        folders = [scratch / str(number) for number in range(len(paths))]
        is_large = len(draft.bases) * len(paths) > _MAX_PLAIN_BASES

        def count(path: StrPath, folder: Path) -> dict[str, Any]:
            folder.mkdir()
            return tally_alignments(
                path, draft, plain_draft, thresholds, folder, share, compressed=is_large
            )

        with ThreadPoolExecutor(threads) as pool:
            totals = list(pool.map(count, paths, folders))
        return _pooled(names, folders, totals, draft)


def sorted_file(alignments: str) -> Path:
    """In the workflow, a folder stands for the file that collect_alignments put there."""
    return Path(alignments, SORTED) if Path(alignments).is_dir() else Path(alignments)


def collect_alignments(alignments: str, output: Path, threads: int) -> None:
    """The workflow's job that sorts and keeps what its aligner wrote for one progeny."""
    with staged(output) as folder:
        sort_alignments(alignments, folder / SORTED, threads)


def count_progeny(alignments: str, draft: str, output: Path, filters: Mapping[str, Any]) -> None:
    """The workflow's job that counts one progeny's alleles."""
    contigs = read_genome(draft)
    with staged(output) as folder, _scratch(contigs) as (_, plain_draft):
        totals = tally_alignments(
            sorted_file(alignments), contigs, plain_draft, RefineOptions(**filters), folder
        )
        write_summary(folder, filters, {"draft": draft, "alignments": alignments}, totals)


def counted_progeny(names: list[str], folders: Sequence[str], draft: Genome) -> Progeny:
    paths = [Path(folder) for folder in folders]
    return _pooled(names, paths, [read_summary(path) for path in paths], draft)


def _is_pipe(path: str) -> bool:
    return path == "-" or Path(path).is_fifo() or Path(path).is_char_device()


def _pooled(
    names: list[str], folders: list[Path], totals: list[dict[str, Any]], draft: Genome
) -> Progeny:
    depths = np.array([own["counted_bases"] for own in totals]) / len(draft.bases)
    return Progeny(pool_tallies(names, [Tally(own) for own in folders], depths, draft), totals)


@contextmanager
def _scratch(draft: Genome) -> Iterator[tuple[Path, Callable[[], Path]]]:
    """A folder, and a function that puts the indexed draft there when CRAM first needs it."""
    with TemporaryDirectory(prefix="spantig-") as name:
        path, lock = Path(name, "draft.fasta"), Lock()

        def plain_draft() -> Path:
            import pysam

            with lock:
                if not path.exists():
                    write_genome(path, replace(draft, bases=draft.as_given))
                    pysam.faidx(str(path))
            return path

        yield Path(name), plain_draft
