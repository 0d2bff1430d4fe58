"""The conditions of Theorem 6 in Bresler, Bresler and Tse (2013), checked against the truth."""

from bisect import bisect_left
from collections import defaultdict
from itertools import combinations, pairwise

from genomes import revcomp


def theorem_holds(circle, starts, length, k, both_strands):
    """Whether MultiBridging must rebuild a circle from reads with these starts.

    On both strands an inverted repeat counts as interleaved, and a triple may lie on either.
    """
    size = len(circle)
    starts = sorted(start + lap for start in starts for lap in (-size, 0, size))

    def bridged(copy, repeat):
        strand, start = copy
        start = (size - start - repeat if strand else start) % size
        earliest = starts[bisect_left(starts, start + repeat + 1 - length)]
        return earliest < start

    if any(later - earlier > length - k for earlier, later in pairwise(starts)):
        return False

    strands = [circle, revcomp(circle)][: 1 + both_strands]
    places = defaultdict(list)
    for strand, text in enumerate(strands):
        laps = text * 2
        for start in range(size):
            places[laps[start : start + k]].append((strand, start))

    repeated = [group for group in places.values() if len(group) > 1]

    def agree(copies, offset):
        return len({strands[strand][(start + offset) % size] for strand, start in copies}) == 1

    def maximal(copies):
        for group in repeated:
            for chosen in combinations(group, copies):
                if not agree(chosen, -1):
                    repeat = k
                    while agree(chosen, repeat):
                        repeat += 1
                    yield chosen, [bridged(copy, repeat) for copy in chosen]

    if not all(all(bridges) for _, bridges in maximal(3)):
        return False
    unbridged = [copies for copies, bridges in maximal(2) if not any(bridges)]
    if any(first[0] != second[0] for first, second in unbridged):
        return False
    chords = [(a, b) for (strand, a), (_, b) in unbridged if strand == 0]
    return not any(a < b < c < d for a, c in chords for b, d in chords)
