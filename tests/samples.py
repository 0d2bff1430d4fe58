"""Small samples with every departure from the papers' model, drawn at random and in any mix."""

import random
from dataclasses import dataclass, field

import numpy as np

from spantig.simulate.run import SimulatedRun, draw_run
from spantig.simulate.run_model import RunModel

from genomes import as_genome, random_dna, revcomp

REPEATS = "interleaved", "inverted", "triple", "lone", "tandem"
PLASMIDS = "small plasmid", "thin plasmid", "deep plasmid", "plasmid with a repeat", "dimers"
LINEAR = "linear plasmid", "direct terminal repeats", "inverted terminal repeats", "hairpins"
MIXTURES = "inversion", "isomers", "mobile element", "prophage", "strain"
LIBRARY = "gradient", "GC dips", "artefacts", "duplex", "contaminant", "methylation"
# A sample has one kind at most from each group, with this chance.
GROUPS = {
    REPEATS: 0.5,
    PLASMIDS: 0.6,
    LINEAR: 0.3,
    MIXTURES: 0.45,
    **{(kind,): 0.5 if kind == "gradient" else 0.2 for kind in LIBRARY},
}
KINDS = [kind for group in GROUPS for kind in group]
_PLANS = {
    "interleaved": "a R b S c R d S",
    "inverted": "a R b R'",
    "triple": "a R b R c R",
    "lone": "a R b R",
    "tandem": "a R R b",
}


@dataclass
class Sample:
    """Replicon 0 is the chromosome. A span is a replicon, a start and an end."""

    kinds: list[str]
    replicons: list[str] = field(default_factory=lambda: [""])
    circular: list[bool] = field(default_factory=lambda: [True])
    repeats: list[tuple[int, int, int]] = field(default_factory=list)
    junction: tuple[int, int] | None = None  # what a read must span to show its chromosome's form
    options: dict = field(default_factory=lambda: {"copy_number": {}, "variant": []})
    contaminant: str | None = None
    run: SimulatedRun | None = None

    def extend(self, text, *, repeat=False):
        """Add to the chromosome, and return where."""
        start = len(self.replicons[0])
        self.replicons[0] += text
        if repeat:
            self.repeats.append((0, start, start + len(text)))
        return start, start + len(text)

    def add(self, text, copies, *, circular=True):
        self.replicons.append(text)
        self.circular.append(circular)
        self.options["copy_number"][name := f"record_{len(self.replicons) - 1}"] = round(copies, 3)
        return name


def draw_sample(seed, kinds=None, more_bases=0, **options):
    rng = random.Random(seed)
    drawn = [rng.choice(group) for group, chance in GROUPS.items() if rng.random() < chance]
    sample = Sample(drawn if kinds is None else list(kinds))
    preset, length = rng.choice(["r10", "r10", "r10", "r9", "hifi"]), rng.randint(1000, 2500)
    sample.options |= {"coverage": round(_log_uniform(rng, 20, 100)), "read_length": length}
    sample.options["adapter_share"] = rng.choice([0, 0.9]) * (preset != "hifi")
    sample.extend(random_dna(rng, rng.randint(8000, 15_000) + more_bases))
    for kind in sample.kinds:
        builders = _repeats, _plasmid, _linear, _mixture
        build = next((b for b, own in zip(builders, GROUPS, strict=False) if kind in own), _library)
        build(rng, sample, kind, length)
    genome = as_genome(sample.replicons)
    genome.circular[:] = sample.circular
    foreign = as_genome([sample.contaminant], circular=True) if sample.contaminant else None
    sample.options = {"preset": preset} | sample.options | options
    sample.run = draw_run(genome, RunModel.of(**sample.options), seed, contaminant=foreign)
    return sample


def _log_uniform(rng, low, high):
    return low * (high / low) ** rng.random()


def _repeat(rng, length):
    return random_dna(rng, round(length * _log_uniform(rng, 0.2, 2.5)))


def _flank(rng):
    return random_dna(rng, rng.randint(3000, 8000))


def _repeats(rng, sample, kind, length):
    units = {name: _repeat(rng, length) for name in "RS"}
    for word in _PLANS[kind].split():
        text = units.get(word[0]) or _flank(rng)
        sample.extend(revcomp(text) if "'" in word else text, repeat=word[0] in units)
    if kind == "tandem":
        sample.repeats[-2:] = [(0, sample.repeats[-2][1], sample.repeats[-1][2])]
    sample.extend(_flank(rng))


def _plasmid(rng, sample, kind, length):
    text, copies = random_dna(rng, round(_log_uniform(rng, 1300, 10_000))), _log_uniform(rng, 1, 10)
    if kind == "plasmid with a repeat":
        sample.extend(shared := _repeat(rng, length), repeat=True)
        sample.extend(_flank(rng))
        sample.repeats.append((len(sample.replicons), len(text), len(text) + len(shared)))
        text, copies = text + shared + _flank(rng), _log_uniform(rng, 0.3, 10)
    elif kind == "thin plasmid":
        copies = rng.uniform(0.2, 0.6)
    else:
        text = text[: rng.randint(1300, 4000)]
        copies *= 10 if kind == "deep plasmid" else 1
    name = sample.add(text, copies)
    sample.options["whole_share"] = rng.choice([0, 0.5, 0.9])
    sample.options["max_whole_length"] = 10_000
    if kind == "dimers":
        sample.options["variant"].append(f"dimer:{name}:{rng.uniform(0.1, 0.7):.2f}")


def _linear(rng, sample, kind, length):
    text, end = random_dna(rng, rng.randint(7000, 14_000)), _repeat(rng, length)
    if kind.endswith("repeats"):
        text = end + text + (end if kind.startswith("direct") else revcomp(end))
    name = sample.add(text, _log_uniform(rng, 0.7, 5), circular=False)
    sample.options["hairpin"] = [name] * (kind == "hairpins")


def _mixture(rng, sample, kind, length):
    share = rng.choice([0.5, rng.uniform(0.08, 0.2), rng.uniform(0.8, 0.92)])
    if kind == "strain":  # of every replicon, and a cell has one variant
        sample.options["variant"].clear()
        sample.options["variant"].append(f"strain:{_log_uniform(rng, 0.002, 0.01):.4f}:{share:.2f}")
        return
    beside = {"isomers": _repeat(rng, length), "prophage": random_dna(rng, rng.randint(0, 60))}
    low, _ = sample.extend(edge := beside.get(kind, ""), repeat=kind == "isomers")
    start, end = sample.extend(random_dna(rng, round(_log_uniform(rng, 700, 6000))))
    sample.extend(revcomp(edge) if kind == "isomers" else edge, repeat=kind == "isomers")
    sample.extend(_flank(rng))
    sample.junction = low, start
    statement = {
        "mobile element": rng.choice(
            [f"deletion:record_0:{start}-{end}", f"insertion:record_0:{start}-{end}:record_0:4000"]
        ),
        "prophage": f"excision:record_0:{low}-{end}",
    }.get(kind, f"inversion:record_0:{start}-{end}")
    if statement.startswith("insertion"):
        sample.repeats.append((0, start, end))
        sample.junction = 4000, 4000
    # An element that has left most cells is a plasmid, and no prophage.
    share = min(share, 1 - share) if kind == "prophage" else share
    sample.options["variant"].append(f"{statement}:{share:.2f}")


def _library(rng, sample, kind, length):
    if kind == "contaminant":
        sample.contaminant = random_dna(rng, rng.randint(20_000, 40_000))
        copies = [1, *sample.options["copy_number"].values()]
        own = np.dot(copies, [len(text) for text in sample.replicons])
        foreign = rng.uniform(0.01, 0.06) * len(sample.contaminant)  # under a plasmid's least depth
        sample.options["contaminant_share"] = float(foreign / (foreign + own))
        return
    sample.options |= {
        "gradient": {"gradient": rng.uniform(1.2, 4), "origin": rng.randrange(8000)},
        "GC dips": {"gc_bias": rng.uniform(2, 8)},
        "artefacts": {
            f"{name}_share": rng.uniform(0.01, 0.04)
            for name in ("chimera", "foldback", "junk", "random")
        },
        "duplex": {"duplex_share": rng.uniform(0.05, 0.3)},
        "methylation": {"motif": ["GATC:GGTC:0.4", "CCWGG:CTWGG:0.3"]},
    }[kind]


def spanning(run, form, start, end):
    """The fragments of a form that hold each of some stretches. Duplex reads count once."""
    truth, own = run.truth, run.forms[form]
    truth = truth[(truth["form"] == form) & ~np.isin(truth["kind"], ["complement", "duplex"])]
    before = np.subtract.outer(np.atleast_1d(start), truth["start"])
    before = before % len(own.sequence) if own.circular else before
    size = np.atleast_1d(np.subtract(end, start))[:, None]
    return ((before >= 0) & (truth["start"] + before + size <= truth["end"])).sum(axis=1)
