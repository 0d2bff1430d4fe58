"""One progeny's alignments, read once and stored as a folder of what they show.

Markers are known only when all progeny have been read, so the depth is kept at every base. It goes
to disk a window at a time, and is never in memory whole.
"""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from spantig import _core
from spantig.base.arrays import Bytes, Ints
from spantig.base.errors import InputError
from spantig.formats.alignments import of_another_draft, open_alignments
from spantig.formats.bam_header import Alignments
from spantig.formats.records import Genome
from spantig.formats.streams import compressed_output
from spantig.options.checks import StrPath
from spantig.options.refine import RefineOptions
from spantig.refine.thresholds import MAX_MISMATCHED_SHARE, MIN_COMPARED_BASES

logger = logging.getLogger(__name__)

ALLELES = 5
READS, SUSPICIOUS, SPANNING = range(3)
TOTALS = ("reads", "aligned_reads", "suspicious_reads", "aligned_bases", "counted_bases")
_VARIANT = np.dtype([("place", "<i8"), ("allele", "u1"), ("count", "u1"), ("depth", "u1")])
_MATE = np.dtype(
    [("name", "<i8"), ("start", "<i8"), ("outer", "<i8"), ("reverse", "?"), ("is_unique", "?")]
)
_WINDOW = "<i8", "u1", "<u2", "<i8"  # the types of its fields


class Window(NamedTuple):
    """`start` counts bases with the contigs in the header's order."""

    start: int
    depths: Bytes
    tracks: NDArray[np.uint16]
    clips: Ints


@dataclass(frozen=True)
class Tally:
    folder: Path

    def variants(self) -> Iterator[NDArray[np.void]]:
        """Each allele that is not the draft's: its place in the draft, count and depth."""
        return _arrays(self.folder / "variants", [_VARIANT])

    def header_offsets(self) -> Ints:
        """Where each contig of the draft starts among the windows."""
        return np.asarray(np.load(self.folder / "offsets.npy"))

    def split_pairs(self) -> NDArray[np.void]:
        """A row for each pair on two contigs, and a column for a mate. Older folders have none."""
        path = self.folder / "mates"
        batches = _arrays(path, [_MATE]) if path.exists() else []
        mates = np.concatenate([np.zeros(0, _MATE), *batches])
        mates = mates[np.argsort(mates["name"], kind="stable")]
        _, first, counts = np.unique(mates["name"], return_index=True, return_counts=True)
        return np.asarray(mates[first[counts == 2, None] + np.arange(2)])

    def inserts(self) -> Ints:
        """The inward pairs of each length. Among mate pairs, the few that there are mislead."""
        path = self.folder / "inserts.npy"
        counts = np.load(path) if path.exists() else np.zeros(1, np.int64)
        return np.append(0, counts[1:] if counts[1:].sum() > counts[0] else counts[:0])

    def windows(self) -> Iterator[Window]:
        arrays = _arrays(self.folder / "depths", _WINDOW)
        for start, depths, tracks, clips in zip(arrays, arrays, arrays, arrays, strict=True):
            yield Window(int(start[0]), depths, tracks.reshape(-1, 3), clips)


def tally_alignments(
    path: StrPath,
    draft: Genome,
    plain_draft: Callable[[], Path],
    thresholds: RefineOptions,
    folder: Path,
    share_kept: float = 1.0,
    *,
    compressed: bool = True,
) -> dict[str, object]:
    """Write the tally, and return its TOTALS and the programs that made the alignments."""
    logger.info("Counting alleles in %s", path)
    with ExitStack() as stack:
        alignments = stack.enter_context(open_alignments(path, draft, plain_draft))
        numbers = {name: number for number, name in enumerate(draft.names)}
        order = np.array([numbers[name] for name in alignments.contigs])
        starts = np.cumsum(np.append(0, draft.lengths[order]))[:-1]
        np.save(folder / "offsets.npy", starts[np.argsort(order)])
        counter = _core.AlleleCounter(
            draft.bases,
            np.column_stack([draft.offsets[order], draft.lengths[order]]),
            thresholds.min_base_quality,
            thresholds.min_mapping_quality,
            thresholds.max_read_difference,
            share_kept,
        )
        variants, depths, mates = (
            stack.enter_context(compressed_output(file) if compressed else file.open("wb"))
            for file in (folder / "variants", folder / "depths", folder / "mates")
        )
        to_draft = draft.offsets[order] - starts
        for _ in _feed(path, alignments, counter):
            _append(mates, np.rec.fromarrays(list(counter.take_split_mates().T), _MATE))
            for start, own_depths, tracks, seen, clips in counter.take_windows():
                seen[:, 0] = shifted(seen[:, 0], starts, to_draft)
                _append(variants, np.rec.fromarrays(list(seen.T), _VARIANT))
                for field, kind in zip((start, own_depths, tracks, clips), _WINDOW, strict=True):
                    _append(depths, np.asarray(field, kind))
    np.save(folder / "inserts.npy", counter.inserts())
    _check_fit(path, draft, list(alignments.contigs), counter.fits())
    programs = {
        line["PN"]: line["VN"] for line in alignments.lines("PG") if {"PN", "VN"} <= set(line)
    }
    return dict(zip(TOTALS, counter.totals()[0].tolist(), strict=True)) | {"programs": programs}


def shifted(places: Ints, starts: Ints, shifts: Ints) -> Ints:
    """Each of the ascending places, moved by the shift of the contig that it lies in."""
    if not len(places):
        return places
    first, last = np.searchsorted(starts, places[[0, -1]], side="right")
    borders = np.searchsorted(places, starts[first:last])
    return places + np.repeat(shifts[first - 1 : last], np.diff([0, *borders, len(places)]))


def _feed(path: StrPath, alignments: Alignments, counter: _core.AlleleCounter) -> Iterator[None]:
    """Count the records, pausing after each chunk."""
    try:
        for chunk in alignments.records:
            counter.feed(chunk)
            yield
        counter.finish()
        yield
    except _core.ParseError as error:
        raise InputError(path, str(error)) from None


def _check_fit(path: StrPath, draft: Genome, names: list[str], fits: Ints) -> None:
    """Another draft may have contigs of the same names and lengths."""
    compared, mismatched = fits.T
    poor = (compared >= MIN_COMPARED_BASES) & (mismatched > MAX_MISMATCHED_SHARE * compared)
    for contig in np.flatnonzero(poor)[:1]:
        share = mismatched[contig] / compared[contig]
        difference = f"{share:.0%} of the bases aligned to {names[contig]!r} do not match it"
        raise of_another_draft(path, draft, difference)


def _append(file: BinaryIO, array: NDArray[np.generic]) -> None:
    """Its size in bytes, then those. A .npy header takes longer to parse than a window to read."""
    file.write(array.nbytes.to_bytes(8, "little"))
    file.write(array.reshape(-1).view(np.uint8).data)


def _arrays(path: Path, kinds: Iterable[DTypeLike]) -> Iterator[NDArray[Any]]:
    """The file's arrays have these types in turn."""
    from xopen import xopen

    with xopen(path, "rb", threads=0) as file:
        for kind in cycle(kinds):
            if not (size := file.read(8)):
                return
            yield np.frombuffer(file.read(int.from_bytes(size, "little")), kind)
