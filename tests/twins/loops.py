"""The rivals of a circle that go round one loop once more or less, written out in full."""

import math
from collections import Counter, defaultdict
from itertools import combinations


def places_in(circle, reads):
    """Of reads of one length, from one strand."""
    length, laps = len(reads[0]), circle * 2
    places = Counter(laps[at : at + length] for at in range(len(circle)))
    return [places[read] for read in reads]


def chance_of_rivals(circle, reads, k):
    """That each would pass for the circle, summed. No repeat may touch the circle's origin."""
    starts = defaultdict(list)
    for at in range(len(circle) - k):
        starts[circle[at : at + k]].append(at)
    rivals = {
        circle[:first] + circle[first:second] * turns + circle[second:]
        for own in starts.values()
        for first, second in combinations(own, 2)
        if circle[first - 1] != circle[second - 1] and second - first < len(circle) / 2
        for turns in (0, 2)
    }
    total, ours = 0, places_in(circle, reads)
    for rival in rivals:
        if all(theirs := places_in(rival, reads)):
            bits = [math.log2(a / b) for a, b in zip(theirs, ours, strict=True)]
            odds = 2 ** (sum(bits) + len(reads) * math.log2(len(circle) / len(rival)))
            total += odds / max(1, math.sqrt(2 * math.pi * sum(bit**2 for bit in bits)) / 2)
    return total
