"""Finding a run's adapters in its reads, with no list of kits.

An adapter stands at the start or the end of many reads, and is followed by something else in each.
The end of a linear molecule stands there too, but is always followed by the same.
"""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from spantig.dna import reverse_complement
from spantig.formats.sequences import Sequences

_WORD = 11
_MAX_LENGTH = 150  # of an adapter with its barcode
_MIN_LENGTH = 16
_WINDOW = 80  # beyond that, in which reads that start together are still alike
_SAMPLED_READS = 600
_MIN_READS, _MIN_SHARE = 5, 0.04  # with an adapter's commonest word
_ENRICHED = 4  # times as common as inside the reads
_MIN_FOLLOWING = 0.62  # of the reads with one word of an adapter, that have the next
_MAX_ADAPTERS = 4  # at each end


def find_adapters(reads: Sequences) -> list[bytes]:
    """Each is written as it would stand before the start of a read."""
    random, reach = np.random.default_rng(0), _MAX_LENGTH + _WINDOW
    chosen = random.permutation(np.flatnonzero(reads.lengths >= reach))[:_SAMPLED_READS]
    sample = [reads[number] for number in chosen.tolist()]
    starts = [int(random.integers(len(read) - _WINDOW)) for read in sample]
    inside = _count(read[at : at + _WINDOW] for read, at in zip(sample, starts, strict=True))
    heads = [read[:reach] for read in sample]
    tails = [reverse_complement(read[-reach:]) for read in sample]
    found = [*_adapters_of(heads, tails, inside), *_adapters_of(tails, heads, inside)]
    return [one for one in dict.fromkeys(found) if not any(one in o != one for o in found)]


def _adapters_of(ends: list[bytes], opposite: list[bytes], inside: Counter[bytes]) -> list[bytes]:
    scattered = _starting_apart(ends, inside)
    are_amplicons = len(scattered) < 2 * _MIN_READS
    counts = _count(ends if are_amplicons else scattered)
    enough = max(_MIN_READS, _MIN_SHARE * len(ends if are_amplicons else scattered))
    found: list[bytes] = []
    seen: set[bytes] = set()
    for word, count in counts.most_common(_MAX_ADAPTERS * _MAX_LENGTH):
        if count < enough or len(found) == _MAX_ADAPTERS:
            break
        if word in seen or count < _ENRICHED * (inside[word] + 1):
            continue
        text = _extend(_extend(word, counts, forwards=True), counts, forwards=False)
        is_new = seen.isdisjoint(_words(text))
        seen.update(_words(text))
        # Its own errors are no second adapter.
        enough = max(enough, count / 4)
        if is_new and _MIN_LENGTH <= len(text) <= _MAX_LENGTH:
            found.append(text)
    if not are_amplicons:
        return found
    # An inverted terminal repeat is as whole at one end of the reads as at the other.
    others = _count(opposite)
    return [one for one in found if any(2 * others[w] < counts[w] for w in _words(one))]


def _starting_apart(ends: list[bytes], inside: Counter[bytes]) -> list[bytes]:
    """Those that do not start at the same place in the genome as many others."""
    counts = _count(end[_MAX_LENGTH:] for end in ends)
    piled = {word for word, n in counts.items() if n >= _ENRICHED * (inside[word] + 1)}
    return [end for end in ends if len(piled.intersection(_words(end[_MAX_LENGTH:]))) < 3]


def _extend(text: bytes, counts: Counter[bytes], *, forwards: bool) -> bytes:
    """For as long as most reads agree. A repeated unit, which is junk, goes on past the limit."""
    while len(text) <= _MAX_LENGTH:
        last = text[-_WORD:] if forwards else text[:_WORD]
        ahead = [last[1:] + b if forwards else b + last[:-1] for b in (b"A", b"C", b"G", b"T")]
        best = max(ahead, key=counts.__getitem__)
        if counts[best] < max(_MIN_READS - 2, _MIN_FOLLOWING * counts[last]):
            break
        text = text + best[-1:] if forwards else best[:1] + text
    return text


def _words(text: bytes) -> list[bytes]:
    return [text[at : at + _WORD] for at in range(len(text) - _WORD + 1)]


def _count(texts: Iterable[bytes]) -> Counter[bytes]:
    """The texts that hold each word."""
    counts: Counter[bytes] = Counter()
    for text in texts:
        counts.update(dict.fromkeys(_words(text)).keys())
    return counts
