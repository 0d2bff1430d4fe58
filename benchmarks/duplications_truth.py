"""Comparing the ranked answers and the consensus with the truth, base for base."""

from pathlib import Path
from typing import NamedTuple

from spantig.base.dna import reverse_complement
from spantig.formats.graphs import read_graph
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table

_THIN = 50  # bases at a molecule's end, where a read or two must do


class Judgement(NamedTuple):
    """Of the tangle with the duplication. `false_joins` counts the whole consensus's."""

    settled: bool
    truth_first: bool
    truth_open: bool
    false_joins: int
    copies: float
    spread: float


def judge(folder: Path) -> Judgement:
    truth = b"N".join(read_genome(folder / "genome.fasta"))
    truth += b"N" + reverse_complement(truth)
    graph = read_graph(folder / "resolve/segments.gfa")
    number_of = {name: number for number, name in enumerate(graph.names)}

    def is_true(path: str) -> bool:
        walk = tuple(2 * number_of[step[:-1]] + (step[-1] == "-") for step in path.split(","))
        return graph.spell(walk)[_THIN:-_THIN] in truth

    tangles = read_table(folder / "resolve/tangles.tsv")
    tangle = max(tangles, key=lambda own: int(own["repeat_length"] or 0) * int(own["copies"] or 1))
    ranking = read_table(folder / "resolve/ranking.tsv")
    answers = [own for own in ranking if own["tangle"] == tangle["tangle"]]
    true = [own for own in answers if all(map(is_true, own["paths"].split()))]
    consensus = read_genome(folder / "resolve/consensus.fasta")
    return Judgement(
        settled=tangle["state"] == "resolved",
        truth_first=any(own["answer"] == "1" for own in true),
        truth_open=any(own["answer"] == "1" or own["tied"] == "True" for own in true),
        false_joins=sum(contig[_THIN:-_THIN] not in truth for contig in consensus),
        copies=float(tangle["depth_copies"]),
        spread=float(tangle["depth_copies_sd"]),
    )
