"""Piper by brute force: every set of walks, spelt out, with the reads looked up in the strings."""

import math
from collections import Counter
from functools import cache

from genomes import revcomp

STRAY, EDIT = 1e-3, 0.002


def assemblies(steps, ports, most):
    """Every way to join the ports in pairs that passes each segment at most `most` times."""

    def walks(walk, left):
        for node in steps[walk[-1]]:
            if node ^ 1 in ports:
                yield (*walk, node), left
            elif left[node // 2]:
                yield from walks((*walk, node), left - Counter([node // 2]))

    def complete(open_ports, left):
        if not open_ports:
            yield ()
            return
        first, *others = open_ports
        for walk, rest in walks((first,), left):
            if walk[-1] ^ 1 in others:
                for more in complete([port for port in others if port != walk[-1] ^ 1], rest):
                    yield (walk, *more)

    return list(complete(list(ports), Counter(most)))


def places(text, read):
    """The start of each copy with at most one mismatch, and its mismatches."""
    found, half = {}, len(read) // 2
    for offset, piece in ((0, read[:half]), (half, read[half:])):
        at = text.find(piece)
        while at >= 0:
            start = at - offset
            if 0 <= start <= len(text) - len(read):
                found[start] = sum(a != b for a, b in zip(read, text[start:], strict=False))
            at = text.find(piece, at + 1)
    return [(start, edits) for start, edits in found.items() if edits <= 1]


def likelihood_function(pairs, density, rate):
    """For inward pairs without errors. `density` gives each insert's chance."""
    commonest = max(density.values())

    @cache
    def weights(molecule):
        return [
            sum(
                density.get(end + len(mate) - start, 0) / commonest * EDIT ** (edits + more)
                for text in strands
                for start, edits in places(text, read)
                for end, more in places(text, revcomp(mate))
            )
            for strands in [(molecule, revcomp(molecule))]
            for read, mate in pairs
        ]

    def log_likelihood(molecules):
        sums = map(sum, zip(*map(weights, molecules), strict=True))
        room = sum(p * (len(m) - size + 1) for m in molecules for size, p in density.items())
        return sum(math.log(STRAY + total) for total in sums) - rate * room

    return log_likelihood
