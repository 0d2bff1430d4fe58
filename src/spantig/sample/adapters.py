"""Finding a run's adapters in its reads, with no list of kits.

An adapter stands at the start or the end of many reads, and is followed by something else in each.
The end of a linear molecule stands there too, but is always followed by the same.
"""

from collections import Counter

import numpy as np

from spantig.base.arrays import Bases, Flags, Floats, Ints
from spantig.base.dna import reverse_complement
from spantig.formats.records import Records
from spantig.sample.thresholds import (
    ADAPTER_K,
    MAX_ADAPTER_LENGTH,
    MAX_ADAPTERS,
    MAX_ALIKE_SHARE,
    MAX_BACKGROUND_BASES,
    MIN_ADAPTER_LENGTH,
    MIN_ADAPTER_READS,
    MIN_ADAPTER_SHARE,
    MIN_ENRICHMENT,
    MIN_FOLLOWING_SHARE,
    MIN_PILED_KMERS,
    MIN_SCATTERED_SHARE,
    PILE_UP_WINDOW,
    SAMPLED_READS,
)
from spantig.stats.likelihood import misfit, ruled_out_among

_LETTERS = b"ACTG"  # by the second and third bits of each


class _Background:
    """How often each K-mer stands inside the reads, on either strand.

    Each read has two ends however long it is, so each weighs the same here too. Otherwise a small
    plasmid, whose reads are short, would seem to stand at the ends.
    """

    def __init__(self, reads: list[bytes]) -> None:
        quota = MAX_BACKGROUND_BASES // len(reads)
        pieces = [read[MAX_ADAPTER_LENGTH:-MAX_ADAPTER_LENGTH][:quota] for read in reads]
        inside, sizes = b"".join(pieces), np.array([len(piece) for piece in pieces])
        strands = inside + reverse_complement(inside) + b"A" * ADAPTER_K
        kmers = _kmers(np.frombuffer(strands, np.uint8))
        weights = np.repeat(sizes.max() / sizes.clip(MAX_ADAPTER_LENGTH), sizes)
        order = np.argsort(kmers)
        self._kmers = kmers[order]
        self._totals = np.append(0, np.concatenate([weights, weights[::-1], [0]])[order].cumsum())

    def expected(self, kmers: Ints, places: int) -> Floats:
        """Their counts among so many places inside the reads."""
        first, last = np.searchsorted(self._kmers, [kmers, kmers + 1])
        found: Floats = self._totals[last] - self._totals[first]
        return (found + 0.1) * places / max(float(self._totals[-1]), places)

    def is_enriched(self, kmers: Ints, counts: Ints, places: int) -> Flags:
        """Whether they have these counts among so many places by more than chance."""
        expected = self.expected(kmers, places)
        is_significant = misfit(counts, expected) > ruled_out_among(places)
        enriched: Flags = counts >= np.maximum(MIN_ADAPTER_READS, MIN_ENRICHMENT * expected)
        return enriched & is_significant


def find_adapters(reads: Records) -> list[bytes]:
    """Each is written as it would stand before the start of a read."""
    reach = MAX_ADAPTER_LENGTH + PILE_UP_WINDOW
    chosen = np.random.default_rng(0).permutation(np.flatnonzero(reads.lengths >= reach))
    sample = [reads[number] for number in chosen[:SAMPLED_READS].tolist()]
    if len(sample) < MIN_ADAPTER_READS:
        return []
    heads, tails = (
        _kmers(np.frombuffer(b"".join(ends), np.uint8).reshape(-1, reach))
        for ends in (
            (read[:reach] for read in sample),
            (reverse_complement(read[-reach:]) for read in sample),
        )
    )
    inside = _Background(sample)
    found = [*_adapters_of(heads, tails, inside), *_adapters_of(tails, heads, inside)]
    return [one for one in dict.fromkeys(found) if not any(one in o != one for o in found)]


def _adapters_of(ends: Ints, opposite: Ints, inside: _Background) -> list[bytes]:
    """Each row has the K-mers of one read, from one of its ends inwards."""
    beyond = ends[:, MAX_ADAPTER_LENGTH:]
    kmers, counts = _count(beyond)
    piled = kmers[inside.is_enriched(kmers, counts, beyond.size)]
    scattered = ends[np.isin(beyond, piled).sum(axis=1) < MIN_PILED_KMERS]
    are_amplicons = len(scattered) < max(2 * MIN_ADAPTER_READS, len(ends) * MIN_SCATTERED_SHARE)
    ends = ends if are_amplicons else scattered

    kmers, counts = _count(ends)
    count_of = Counter(dict(zip(kmers.tolist(), counts.tolist(), strict=True)))
    enough = max(MIN_ADAPTER_READS, MIN_ADAPTER_SHARE * len(ends))
    seeds = np.flatnonzero(inside.is_enriched(kmers, counts, ends.size) & (counts >= enough))
    found: list[list[int]] = []
    seen: set[int] = set()
    for kmer in kmers[seeds[np.argsort(-counts[seeds], kind="stable")]].tolist():
        if kmer in seen or count_of[kmer] < enough or len(found) == MAX_ADAPTERS:
            continue
        path = [*_follow(kmer, count_of, -1)[::-1], kmer, *_follow(kmer, count_of, 1)]
        if (
            seen.isdisjoint(path)
            and MIN_ADAPTER_LENGTH <= len(path) + ADAPTER_K - 1 <= MAX_ADAPTER_LENGTH
        ):
            found.append(path)
            enough = max(enough, count_of[kmer] / 4)  # its own errors are no second adapter
        seen.update(path)
    if are_amplicons:  # an inverted terminal repeat is as whole at one end as at the other
        others = Counter(dict(zip(*(own.tolist() for own in _count(opposite)), strict=True)))
        found = [path for path in found if any(2 * others[w] < count_of[w] for w in path)]
    else:
        found = [path for path in found if not _go_on_alike(ends[(ends == path[-1]).any(axis=1)])]
    trimmed = (_enriched_part(path, count_of, inside, ends.size) for path in found)
    return [text for path in trimmed if len(text := _spell(path)) >= MIN_ADAPTER_LENGTH]


def _go_on_alike(rows: Ints) -> bool:
    """Whether reads are of one molecule's end, though too few to stand out among all."""
    _, counts = _count(rows[:, MAX_ADAPTER_LENGTH:])
    return bool(counts.max(initial=0) > MAX_ALIKE_SHARE * len(rows))


def _enriched_part(
    path: list[int], count_of: Counter[int], inside: _Background, places: int
) -> list[int]:
    """An adapter may share a K-mer with the genome, and be followed on into it for a while."""
    counts = np.array([count_of[kmer] for kmer in path])
    enriched = np.flatnonzero(counts >= MIN_ENRICHMENT * inside.expected(np.array(path), places))
    return path[enriched[0] : enriched[-1] + 1]


def _follow(kmer: int, count_of: Counter[int], step: int) -> list[int]:
    """For as long as most reads agree. A repeated unit, which is junk, goes on past the limit."""
    path: list[int] = []
    while len(path) <= MAX_ADAPTER_LENGTH:
        if step > 0:
            ahead = [kmer * 4 % 4**ADAPTER_K + base for base in range(4)]
        else:
            ahead = [kmer // 4 + base * 4 ** (ADAPTER_K - 1) for base in range(4)]
        best = max(ahead, key=count_of.__getitem__)
        if count_of[best] < max(1, MIN_FOLLOWING_SHARE * count_of[kmer]):
            break
        path.append(kmer := best)
    return path


def _kmers(bases: Bases) -> Ints:
    """As numbers, along the last axis."""
    codes, size = (bases >> 1 & 3).astype(np.int32), bases.shape[-1] - ADAPTER_K + 1
    kmers = np.zeros_like(codes[..., :size])
    for offset in range(ADAPTER_K):
        kmers = kmers << 2 | codes[..., offset : offset + size]
    return kmers.astype(np.int64)


def _spell(path: list[int]) -> bytes:
    first = (path[0] >> 2 * place for place in range(ADAPTER_K - 1, 0, -1))
    return bytes(_LETTERS[code % 4] for code in (*first, *path))


def _count(rows: Ints) -> tuple[Ints, Ints]:
    """The K-mers that several rows hold, and how many hold each."""
    rows = np.sort(rows)
    kmers, counts = np.unique(rows[np.diff(rows, prepend=-1) != 0], return_counts=True)
    return kmers[counts >= 3], counts[counts >= 3]
