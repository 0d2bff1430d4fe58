"""The `simulate genome` stage."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from spantig.formats.fasta import write_fasta
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import MAX_GENOME_BASES
from spantig.formats.tables import write_table
from spantig.options.checks import StrPath, Topology, check_choice, check_range
from spantig.simulate.genome import Planted, draw_genome

FILES = ("genome.fasta", "truth.tsv")
_TRUTH = ("repeat", "kind", "length", "exact_length", "start", "end", "strand", "sites")


@dataclass(frozen=True)
class SimulatedGenome:
    genome_length: int
    repeats: int
    copies: int


def simulate_genome(
    output: StrPath,
    *,
    length: int,
    repeat: Sequence[int | str] = (),
    interleaved: Sequence[int | str] = (),
    triple: Sequence[int | str] = (),
    inverted: Sequence[int | str] = (),
    topology: Topology = "circular",
    seed: int = 1,
) -> SimulatedGenome:
    """Write one random molecule with planted repeats, each given as LENGTH[:EXACT[:SITES]]."""
    check_range("--length", length, 1, MAX_GENOME_BASES)
    check_choice("--topology", topology, Topology)
    check_range("--seed", seed, 0, 2**64 - 1)
    given = {"repeat": repeat, "interleaved": interleaved, "triple": triple, "inverted": inverted}
    asked = {
        k: [str(v)] if isinstance(v, int | str) else list(map(str, v)) for k, v in given.items()
    }
    planted = [Planted.parse(kind, text) for kind, texts in asked.items() for text in texts]
    check_folder(output, FILES, [])

    bases, copies = draw_genome(length, planted, seed)
    result = SimulatedGenome(length, len({copy.number for copy in copies}), len(copies))
    rows = (
        (
            *(copy.number, copy.repeat.kind, copy.repeat.length, copy.repeat.exact),
            *(copy.start, copy.start + copy.repeat.length, "-" if copy.reverse else "+"),
            " ".join(map(str, copy.sites)),
        )
        for copy in copies
    )
    with staged(output) as folder:
        header = "genome circular=true" if topology == "circular" else "genome"
        write_fasta(folder / "genome.fasta", [(header, bases.tobytes())])
        write_table(folder / "truth.tsv", _TRUTH, rows)
        parameters = {"length": length, **asked, "topology": topology, "seed": seed}
        write_summary(folder, parameters, {}, asdict(result))
    return result
