"""BWA or minimap2 as a program, with the same call as the built-in minimap2."""

import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from spantig.align import minimap2
from spantig.base.errors import UsageError
from spantig.formats.paf import PafRecord, read_paf
from spantig.options.checks import program_path

# From the files of queries and targets, which are named by their numbers, and the threads.
Aligner = Callable[[Path, Path, int], list[PafRecord]]


def find_aligner(name: str) -> Aligner:
    """`name` is builtin, minimap2, bwa, or the path of a program whose name says which it is."""
    if name in ("builtin", "minimap2"):
        return minimap2.align
    program = shutil.which(name, path=program_path())
    if name == "bwa":
        return partial(
            _with_bwa, [program] if program else [sys.executable, "-m", "spantig.fallbacks.bwa"]
        )
    kinds = {"minimap2": _with_minimap2, "bwa": _with_bwa}
    kind = next((kind for kind in kinds if kind in Path(name).name.lower()), None)
    if not program or not kind:
        remedy = "Use builtin, bwa or minimap2, or the path of a bwa or minimap2 program"
        raise UsageError(f"--aligner cannot be {name!r}. {remedy}.")
    return partial(kinds[kind], [program])


def _with_minimap2(
    program: list[str], queries: Path, targets: Path, threads: int
) -> list[PafRecord]:
    hits = targets.with_name("hits.paf")
    _run([*program, *minimap2.OPTIONS, "-t", threads, targets, queries], hits)
    return list(read_paf(hits))


def _with_bwa(program: list[str], queries: Path, targets: Path, threads: int) -> list[PafRecord]:
    hits = targets.with_name("hits.sam")
    _run([*program, "index", targets], hits)
    _run([*program, "mem", "-a", "-Y", "-K", 100_000_000, "-t", threads, targets, queries], hits)
    return list(_sam_as_paf(hits))


def _run(command: Sequence[object], output: Path) -> None:
    with output.open("wb") as file:
        done = subprocess.run(
            list(map(str, command)), stdout=file, stderr=subprocess.PIPE, check=False
        )
    if done.returncode:
        last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ChildProcessError(f"{command[0]} failed with exit status {done.returncode}: {last}")


def _sam_as_paf(path: Path) -> Iterator[PafRecord]:
    import pysam

    with pysam.AlignmentFile(str(path)) as file:
        for hit in (hit for hit in file if not hit.is_unmapped):
            steps = [(size, "MIDNSH"[kind]) for kind, size in hit.cigartuples or []]
            clips = [size if kind in "SH" else 0 for size, kind in (steps[0], steps[-1])]
            before, after = clips[::-1] if hit.is_reverse else clips
            steps = [(size, kind) for size, kind in steps if kind in "MID"]
            end, columns = before + _total(steps, "MI"), _total(steps, "MID")
            yield PafRecord(
                *(str(hit.query_name), end + after, before, end, "-" if hit.is_reverse else "+"),
                *(str(hit.reference_name), file.lengths[hit.reference_id], hit.reference_start),
                hit.reference_start + _total(steps, "MD"),
                columns - int(hit.get_tag("NM")),
                columns,
                primary=not hit.is_secondary,
                cigar="".join(f"{size}{kind}" for size, kind in steps),
            )


def _total(steps: Iterable[tuple[int, str]], kinds: str) -> int:
    return sum(size for size, kind in steps if kind in kinds)
