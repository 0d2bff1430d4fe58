"""Reads with errors, from genomes with each of the traps. `make trials` runs many."""

import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import edlib
import numpy as np

from spantig.assemble.choice import assemble
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules

from genomes import as_reads, cut, random_dna, revcomp

# Each capital letter is a repeat, and | parts molecules.
PLANS = {
    "interleaved": "a R b S c R d S",
    "inverted": "a R b R'",
    "triple": "a R b R c R",
    "lone": "a R b R",
    "tandem": "a R R R b",
    "short units": "a U b",
    "two lines": "a R b | c R d",
    "plasmid": "a R b | R c",
    "gap": "a R b S c R d S",
}


def with_errors(rng, text, substitution=0.0, insertion=0.0, deletion=0.0):
    """Not the simulator under test."""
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


def plant_copies(rng, plan, flank, repeat, apart):
    """Any two copies of a repeat differ about every `apart` bases, or nowhere if that is 0."""
    repeats = {name: random_dna(rng, repeat) for name in "RS"}
    repeats["U"] = (random_dna(rng, rng.randint(2, 150)) * repeat)[:repeat]
    copies = {name: plan.count(name) for name in repeats}
    sites = {
        name: [
            at + rng.randint(-apart // 4, apart // 4)
            for at in range(apart // 2, repeat - apart // 4, apart)
        ]
        if apart
        else []
        for name in repeats
    }
    alleles = {(name, at): rng.sample("ACGT", 4) for name in repeats for at in sites[name]}

    def spell(word):
        name = word[0]
        if name not in repeats:
            return random_dna(rng, rng.randint(flank, 2 * flank))
        copies[name] -= 1
        letters = list(repeats[name])
        for at in sites[name]:
            letters[at] = alleles[name, at][copies[name]]
        return revcomp("".join(letters)) if "'" in word else "".join(letters)

    return ["".join(map(spell, words.split())) for words in plan.split("|")]


def edits_from(contig, molecule, circular, within=0.02):
    """The least edits that make a contig a stretch of a molecule; or if many, its length."""
    target = molecule * (2 + circular) if circular else molecule
    most = int(within * len(contig))
    found = (
        edlib.align(text, target, "HW", k=most)["editDistance"]
        for text in (contig, revcomp(contig))
    )
    return min((edits for edits in found if edits >= 0), default=len(contig))


@dataclass(frozen=True)
class Judged:
    verdict: str
    contigs: int
    edits: int  # of all contigs, each against the molecule that suits it best
    is_whole: bool


def judge(reads, truth, *, linear=False, both_strands=True, algorithm="auto", molecules=None):
    shape = Molecules(linear, len(truth) if linear else molecules)
    assembly = assemble(Problem(as_reads(reads), shape, both_strands, 1), algorithm).assembly
    contigs = [contig.sequence.decode() for contig in assembly.contigs]
    edits = sum(
        min(edits_from(contig, molecule, not linear) for molecule in truth) for contig in contigs
    )
    slack = 2 * max(map(len, reads)) if linear else 20
    whole = len(contigs) == len(truth) and all(
        -20 <= len(molecule) - len(contig) <= slack
        for contig, molecule in zip(sorted(contigs, key=len), sorted(truth, key=len), strict=True)
    )
    return Judged(assembly.verdict, len(contigs), edits, whole)


def trial(seed):
    """Repeats, and the exact stretches in them, are from half a read long to twice a read."""
    rng, kind, length = random.Random(seed), list(PLANS)[seed % len(PLANS)], 1000
    repeat = round(length * rng.uniform(0.5, 2.5))
    apart = rng.choice([0, round(length * rng.uniform(0.4, 1.3))])
    truth = plant_copies(rng, PLANS[kind], 5 * length, repeat, apart)
    depth, rates = rng.choice([12, 20, 30, 45]), mixed(rng.choice([0.01, 0.025, 0.05]))
    linear, spread, reads = kind == "two lines", rng.choice([0, 0.3]), []
    for number, molecule in enumerate(truth):
        times = rng.choice([0.4, 2.5, 3]) if kind == "plasmid" and number else 1
        if kind == "gap":  # the sequencing misses the flank beside one copy
            molecule, linear_part = molecule[rng.randrange(length) :], True
        else:
            linear_part = linear
        reads += noisy_reads(
            rng, molecule, length, depth * times, rates, circular=not linear_part, spread=spread
        )
    return kind, judge(reads, truth, linear=linear)


def is_wrong(judged):
    """A wrong way through a repeat costs thousands of edits, and a wrong base one."""
    return judged.verdict == "unique" and (judged.edits > 100 or not judged.is_whole)


def main(count):
    tally = {kind: Counter() for kind in PLANS}
    with ProcessPoolExecutor() as pool:
        for kind, judged in pool.map(trial, range(count), chunksize=5):
            tally[kind].update([judged.verdict, *["wrong"] * is_wrong(judged)])
    print(
        "| Trap | `unique` | `ambiguous` | `incomplete` | Wrong `unique` |\n|---|--:|--:|--:|--:|"
    )
    for kind, own in tally.items():
        print(
            f"| {kind} |",
            *(f"{own[key]} |" for key in ("unique", "ambiguous", "incomplete", "wrong")),
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 900)
