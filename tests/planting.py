"""Faults of every kind, planted in a true genome, and whether an audit finds each in its place."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from spantig.assemble.contigs import Contig
from spantig.audit.copies import find_repeats
from spantig.formats.tables import read_table

from genomes import random_dna, revcomp

LOCAL = "substitution", "insertion", "deletion", "inversion", "duplication", "element"
IN_REPEATS = "substitution", "insertion", "deletion"
OF_ARRAYS = "collapse", "expansion"
REARRANGING = "relocation", "inverted repeat", "direct repeat", "cut and swapped"
OF_CIRCLES = "doubled", "overlap", "short seam", "left open", "fused", "lost"
SPARE = "spare piece", "foreign contig"
KINDS = (
    *LOCAL,
    *(f"{kind} in a repeat" for kind in IN_REPEATS),
    *OF_ARRAYS,
    *REARRANGING,
    *OF_CIRCLES,
    *SPARE,
)
SLACK = 500  # bases between a finding and its fault


@dataclass
class Piece:
    """`source` has each base's place in the true genome, or -1. `marks` has its fault, from 1."""

    text: str
    source: np.ndarray
    marks: np.ndarray
    circular: bool | None = True

    @classmethod
    def new(cls, text, circular=True, first=None):
        source = np.full(len(text), -1) if first is None else first + np.arange(len(text))
        return cls(text, source, np.zeros(len(text), np.int16), circular)

    def __len__(self):
        return len(self.text)

    def __getitem__(self, part):
        return Piece(self.text[part], self.source[part], self.marks[part].copy(), self.circular)

    def __add__(self, other):
        both = (np.append(getattr(self, n), getattr(other, n)) for n in ("source", "marks"))
        return Piece(self.text + other.text, *both, self.circular)

    def turned(self):
        return Piece(revcomp(self.text), self.source[::-1], self.marks[::-1], self.circular)


@dataclass
class Fault:
    kind: str
    size: int
    shown_by: list = field(default_factory=list)  # a read must span one of these in the true genome
    lost: str = ""


def log_uniform(rng, low, high):
    return round(low * (high / low) ** rng.random())


class Planter:
    """Replicon 0 is the chromosome. Faults lie at least `apart` from each other."""

    def __init__(self, rng, replicons, apart, largest):
        self.rng, self.apart, self.largest, self.faults = rng, apart, largest, []
        self.starts = np.cumsum([0, *map(len, replicons)])
        self.contigs = [Piece.new(t, True, n) for t, n in zip(replicons, self.starts, strict=False)]
        self.untouched = list(range(1, len(replicons)))
        chromosome = [Contig(replicons[0].encode(), False, 0)]
        self.pairs = find_repeats(chromosome, 500, exact=True).pairs
        self.arrays = find_repeats(chromosome, 200).arrays
        self.taken = [(0, 0), (len(replicons[0]),) * 2]

    def plant(self, kind):
        """Returns whether the genome has room for one."""
        plant = next(
            method
            for kinds, method in (
                (OF_ARRAYS, self._array),
                (REARRANGING, self._rearrange),
                (OF_CIRCLES, self._circle),
                (SPARE, self._spare),
                (KINDS, self._local),
            )
            if kind in kinds
        )
        for _ in range(50):
            if fault := plant(kind):
                self.faults.append(fault)
                return True
        return False

    def write(self, path, *, plain=False):
        with path.open("w") as file:
            for number, own in enumerate(self.contigs):
                shape = {True: " circular=true" * (not plain), False: " circular=false", None: ""}
                file.write(f">c{number}{shape[own.circular]}\n{own.text}\n" * bool(own.text))

    def _claim(self, *stretches):
        """Where these stretches of the true chromosome are now, if they are free and in order."""
        own = self.contigs[0].source
        places = [np.flatnonzero(own == start) for start, _ in stretches]
        for (start, end), at in zip(stretches, places, strict=True):
            is_near = (start < b + self.apart and a < end + self.apart for a, b in self.taken)
            if any(is_near) or len(at) != 1 or list(own[at[0] + end - start :][:1]) != [end]:
                return None
        if any(b[0] - a[1] < self.apart for a, b in pairwise(sorted(stretches))):
            return None
        self.taken += stretches
        return [
            (int(at[0]), int(at[0]) + b - a) for at, (a, b) in zip(places, stretches, strict=True)
        ]

    def _mark(self, piece, start, end):
        piece.marks[max(0, start - 1) : end + 1] = len(self.faults) + 1
        return piece

    def _replace(self, start, end, new):
        own = self.contigs[0]
        self.contigs[0] = self._mark(own[:start] + new + own[end:], start, start + len(new))

    def _local(self, name):
        rng, kind, in_repeat = self.rng, name.split()[0], name.endswith("repeat")
        size = 1 if kind == "substitution" else log_uniform(rng, 20, self.largest)
        start = rng.randrange(self.starts[1])
        if in_repeat or kind == "element":
            if not self.pairs:
                return None
            copy = rng.choice(rng.choice(self.pairs)[:2])
        if in_repeat:
            size = min(size, log_uniform(rng, 20, copy.length // 2))
            start = rng.randrange(copy.start, copy.end - size)
        end = start + size * (kind not in ("insertion", "element"))
        if not (places := self._claim((copy.start, copy.end) if in_repeat else (start, end))):
            return None
        at = places[0][0] + (start - copy.start) * in_repeat if in_repeat else places[0][0]
        old = self.contigs[0].text[at : at + end - start]
        if kind == "element":
            where = np.flatnonzero(self.contigs[0].source == copy.start)
            element = self.contigs[0].text[where[0] :][: copy.length] if len(where) else ""
            old, size = element or random_dna(rng, size), len(element) or size
        new = {
            "substitution": rng.choice([base for base in "ACGT" if base != old]),
            "insertion": random_dna(rng, size),
            "deletion": "",
            "inversion": revcomp(old),
            "duplication": old * 2,
            "element": old,
        }[kind]
        self._replace(at, at + end - start, Piece.new(new))
        shown = [(start, end)] if kind == "duplication" else [(start, start), (end, end)]
        shown = [(copy.start, end), (start, copy.end)] if in_repeat else shown
        return Fault(name, size, shown)

    def _array(self, kind):
        if not self.arrays:
            return None
        (_, start, end), period = self.rng.choice(self.arrays)
        units = (end - start) // period
        if units < 2 or not (places := self._claim((start, end))):
            return None
        (at, to), size = places[0], period * self.rng.randint(1, units - 1)
        old = self.contigs[0].text[at:to]
        self._replace(at, to, Piece.new(old[size:] if kind == "collapse" else old[:size] + old))
        # A read that is longer than the array that is left shows a collapse too, but not its size.
        return Fault(kind, size, [(start, end)])

    def _rearrange(self, kind):
        rng, own = self.rng, self.contigs[0]
        pairs = [pair for pair in self.pairs if pair.reverse == (kind == "inverted repeat")]
        if kind.endswith("repeat"):
            if not pairs:
                return None
            stretches = [copy[1:] for copy in rng.choice(pairs)[:2]]
        else:
            stretches = [
                (n, n) for n in rng.sample(range(self.starts[1]), 2 + (kind == "relocation"))
            ]
        if not (places := self._claim(*stretches)):
            return None
        for start, end in places:
            self._mark(own, start, end)
        (a, _), (b, b_end), *rest = sorted(places)
        if kind == "relocation":
            self.contigs[0] = own[:a] + own[b : rest[0][0]] + own[a:b] + own[rest[0][0] :]
        elif kind == "inverted repeat":
            self.contigs[0] = own[:a] + own[a:b_end].turned() + own[b_end:]
        elif kind == "direct repeat":
            self.contigs[0] = own[:a] + own[b:]
            self.contigs.append(own[a:b])
        else:
            self.contigs[0] = own[:a] + own[a:b].turned() + own[b:]
        return Fault(kind, b - a, stretches)

    def _circle(self, kind):
        rng = self.rng
        if not self.untouched:
            return None
        number = rng.choice(self.untouched)
        own, first = self.contigs[number], int(self.starts[number])
        size, length = log_uniform(rng, 20, min(self.largest, len(own) // 2)), len(own)
        shown = [(first, first)]
        if kind == "fused":
            at = rng.randrange(self.starts[1])
            if not (places := self._claim((at, at))):
                return None
            self._replace(places[0][0], places[0][0], own)
            shown = [(at, at)]
        self.untouched.remove(number)
        if kind in ("fused", "lost"):
            self.contigs[number] = Piece.new("")
            return Fault(kind, length, shown * (kind == "fused"), own.text * (kind == "lost"))
        if kind == "doubled":
            own, size, shown = self._mark(own + own, 0, 2 * length), length, []
        elif kind == "overlap":
            own = self._mark(self._mark(own + own[:size], 0, size), length, length + size)
            shown = [(first, first + size)]
        else:
            own = own[: length - size * (kind == "short seam")]
            own = self._mark(self._mark(own, 0, 0), len(own), len(own))
        own.circular = False if kind == "left open" else rng.choice([True, None])
        self.contigs[number] = own
        return Fault(kind, size, shown)

    def _spare(self, kind):
        rng, size = self.rng, log_uniform(self.rng, 1000, 2 * self.largest)
        text, start = random_dna(rng, size), rng.randrange(self.starts[1] - size)
        if kind == "spare piece":
            if not (places := self._claim((start, start + size))):
                return None
            rate, bases = rng.choice([0, 0.002, 0.01]), self.contigs[0].text[slice(*places[0])]
            text = "".join(rng.choice("ACGT") if rng.random() < rate else base for base in bases)
            text = rng.choice([text, revcomp(text)])
        self.contigs.append(self._mark(Piece.new(text, None), 0, size))
        return Fault(kind, size)


def judge(planter, folder):
    """The worst severity found at each fault, or None; and the findings that are at none."""
    found, others = [None] * len(planter.faults), []
    missing = "".join(
        line for line in (folder / "missing.fasta").read_text().split("\n") if line[:1] != ">"
    )
    rows = read_table(folder / "findings.tsv")
    for row in rows:
        at = []
        if row["kind"] != "missing":
            marks = planter.contigs[int(row["contig"][1:])].marks
            at = np.unique(marks[max(0, int(row["start"]) - SLACK) : int(row["end"]) + SLACK])
            at = [number - 1 for number in at if number]
        for number in at:
            found[number] = max(found[number] or "", row["severity"])
        others += [] if at else [row]
    for number, fault in enumerate(planter.faults):
        probes = [
            fault.lost[n : n + 20]
            for n in range(0, len(fault.lost) - 20, 1 + len(fault.lost) // 50)
        ]
        if probes and np.mean([p in missing or revcomp(p) in missing for p in probes]) > 0.5:
            found[number] = max(
                (r["severity"] for r in rows if r["kind"] == "missing"), default=None
            )
            others = [row for row in others if row["kind"] != "missing"]
    return found, others


def small_genome(rng, length):
    """A chromosome with direct, inverted and tandem repeats, and two plasmids."""
    direct, inverted = (random_dna(rng, log_uniform(rng, 600, length)) for _ in range(2))
    parts = [direct, inverted, with_units(rng, length), direct, revcomp(inverted), ""]
    chromosome = "".join(random_dna(rng, rng.randint(3 * length, 4 * length)) + n for n in parts)
    return [chromosome, *(random_dna(rng, log_uniform(rng, 2000, 4 * length)) for _ in range(2))]


def with_units(rng, length):
    """A tandem array that is seldom longer than the reads."""
    unit = random_dna(rng, log_uniform(rng, 20, length // 2))
    return unit * max(2, log_uniform(rng, 300, 3 * length // 2) // len(unit))
