"""Reads with errors, made without the simulator under test."""

import numpy as np

from genomes import cut, revcomp


def with_errors(rng, text, substitution=0.0, insertion=0.0, deletion=0.0):
    draws = np.random.default_rng(rng.getrandbits(32)).random(len(text))
    letters = list(text)
    for at in np.flatnonzero(draws < substitution + insertion + deletion):
        if draws[at] < substitution:
            letters[at] = rng.choice("ACGT".replace(text[at], ""))
        else:
            inserted = draws[at] < substitution + insertion
            letters[at] = text[at] + rng.choice("ACGT") if inserted else ""
    return "".join(letters)


def mixed(rate):
    return rate / 3, rate / 3, rate / 3


def noisy_reads(rng, molecule, length, depth, rates, *, circular=True, both_strands=True, spread=0):
    reads = []
    for _ in range(round(depth * len(molecule) / length)):
        size = min(
            len(molecule), max(30, round(length * rng.lognormvariate(-(spread**2) / 2, spread)))
        )
        read = cut(molecule, rng.randrange(len(molecule) - (0 if circular else size - 1)), size)
        reads.append(
            with_errors(rng, revcomp(read) if both_strands and rng.random() < 0.5 else read, *rates)
        )
    return reads
