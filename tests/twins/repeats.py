"""Repeats as section 2.2 of Bresler, Bresler and Tse (2013) defines them."""

from collections import Counter
from itertools import combinations
from math import comb

from genomes import cut, revcomp


def letter(record, circular, position):
    """None stands for N and for the ends of a linear molecule: it equals nothing."""
    if circular:
        position %= len(record)
    return record[position] if 0 <= position < len(record) and record[position] != "N" else None


def agree(record, circular, positions):
    letters = {letter(record, circular, position) for position in positions}
    return len(letters) == 1 and None not in letters


def maximal_repeats(record, circular, copies):
    """Each (length, starts) that extends in neither direction in all its copies."""
    for starts in combinations(range(len(record)), copies):
        if not agree(record, circular, [start - 1 for start in starts]):
            length = 0
            while agree(record, circular, [start + length for start in starts]):
                length += 1
            if length:
                yield length, starts


def interleaved(pairs):
    """The longer and the shorter length of each two repeats whose starts alternate."""
    return [(max(m, n), min(m, n)) for m, (a, c) in pairs for n, (b, d) in pairs if a < b < c < d]


def stretches(record, circular):
    return {
        cut(record, start, length)
        for start in range(len(record))
        for length in range(1, len(record) + 1 - (0 if circular else start))
    }


def longest_common(ours, theirs):
    return max((len(text) for text in ours & theirs if "N" not in text), default=0)


def statistics(records, circular, both_strands):
    shapes = list(zip(records, circular, strict=True))
    pairs = [list(maximal_repeats(*shape, copies=2)) for shape in shapes]
    forward = [stretches(*shape) for shape in shapes]
    reverse = [{revcomp(text) for text in texts if both_strands} for texts in forward]
    return {
        "pairs": [(n, record, *starts) for record, own in enumerate(pairs) for n, starts in own],
        "interleaved": Counter(lengths for own in pairs for lengths in interleaved(own)),
        "triples": Counter(n for shape in shapes for n, _ in maximal_repeats(*shape, 3)),
        "inverted": max(map(longest_common, forward, reverse)),
        "shared": max(
            (
                longest_common(forward[a], forward[b] | reverse[b])
                for a, b in combinations(range(len(records)), 2)
            ),
            default=0,
        ),
    }


def counted_by_words(records, copies, longest):
    """The maximal repeats of linear records, of each length from 1, by inclusion and exclusion."""

    def sharing(length):
        words = Counter(
            (number, record[at : at + length])
            for number, record in enumerate(records)
            for at in range(len(record) - length + 1)
        )
        return sum(comb(count, copies) for (_, word), count in words.items() if "N" not in word)

    shared = [sharing(length) for length in range(1, longest + 3)]
    return [shared[i] - 2 * shared[i + 1] + shared[i + 2] for i in range(longest)]
