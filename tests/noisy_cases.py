"""Genomes with each of the traps for a verdict, and their reads with errors."""

import random

from genomes import random_dna, revcomp
from noise import mixed, noisy_reads
from noisy_judge import judge

# Each capital letter is a repeat, and | separates molecules.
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
