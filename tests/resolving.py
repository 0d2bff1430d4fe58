"""Small genomes with their graphs and pairs, made without the code under test."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import spantig
from spantig.formats.tables import read_table

from genomes import cut, random_dna, read_fasta, revcomp

READ, INSERT = 50, 300


def write_pairs(path, random, molecules, coverage=40, insert=INSERT, circular=False, read=READ):
    """Inward and exact, in one file."""
    with path.open("w") as file:
        for molecule in molecules:
            for _ in range(round(coverage * len(molecule) / (2 * read))):
                size = round(random.gauss(insert, insert / 10))
                start = random.randrange(len(molecule) - (0 if circular else size))
                text = cut(molecule, start, size)
                text = random.choice([text, revcomp(text)])
                file.write(f">pair\n{text[:read]}\n>pair\n{revcomp(text)[:read]}\n")
    return spantig.PairLibrary(path)


@dataclass
class Case:
    """The graph has a segment for each letter of the plan, and no overlaps, like Unicycler's."""

    folder: Path
    parts: dict
    molecules: list
    library: spantig.PairLibrary

    @property
    def graph(self):
        return self.folder / "input.gfa"

    def resolve(self, **options):
        settings = {"libraries": [self.library], "threads": 1} | options
        return spantig.resolve_graph(self.graph, self.folder / "out", **settings)

    def table(self, name):
        return read_table(self.folder / "out" / f"{name}.tsv")

    def contigs(self, name):
        return list(read_fasta(self.folder / "out" / f"{name}.fasta").values())

    def spell(self, path):
        steps = [(self.parts[step[:-1]], step[-1]) for step in path.split(",")]
        return "".join(text if sign == "+" else revcomp(text) for text, sign in steps)

    def is_truth(self, molecules):
        return either_strand(molecules) == either_strand(self.molecules)


def either_strand(molecules):
    return sorted(min(text, revcomp(text)) for text in molecules)


def make_case(folder, random, plan, lengths, coverage=40, circular=False):
    """A plan is such as "a R b R' c | d R e". A part that `lengths` lacks has 1,500 bases."""
    walks = [
        [(word.rstrip("'"), "-" if "'" in word else "+") for word in words.split()]
        for words in plan.split("|")
    ]
    names = sorted({name for walk in walks for name, _ in walk})
    parts = {name: random_dna(random, lengths.get(name, 1500)) for name in names}
    links = {link for walk in walks for link in pairwise(walk + walk[:circular])}
    lines = [f"S\t{name}\t{text}" for name, text in parts.items()]
    lines += ["\t".join(("L", *source, *target, "0M")) for source, target in sorted(links)]
    case = Case(folder, parts, [], None)
    case.graph.write_text("\n".join(lines) + "\n")
    case.molecules = [case.spell(",".join(map("".join, walk))) for walk in walks]
    case.library = write_pairs(
        folder / "pairs.fa", random, case.molecules, coverage, INSERT, circular
    )
    return case
