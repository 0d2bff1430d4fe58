"""The `simulate genome` stage."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from spantig.formats.fasta import write_fasta
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.tables import write_table
from spantig.options.checks import StrPath, Topology
from spantig.options.simulate_genome import GenomeOptions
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
    """Write one random molecule with planted repeats, and a table of their copies.

    Each repeat is its length in bases, or the text LENGTH:EXACT[:SITES]. Its copies then differ at
    SITES bases, and their longest exact stretch has EXACT.

    Args:
        output: The folder for the result files.
        length: The genome's length in bases.
        repeat: Repeats with two copies.
        interleaved: Repeats whose two copies alternate with those of a `repeat`, or else of a
            second one like it.
        triple: Repeats with three copies.
        inverted: Repeats whose two copies are on opposite strands.
        topology: The shape of the molecule.
        seed: The seed of the random numbers.

    Returns:
        The numbers of bases, repeats and copies.

    Raises:
        UsageError: An argument cannot work.
    """
    GenomeOptions.check(locals())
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
