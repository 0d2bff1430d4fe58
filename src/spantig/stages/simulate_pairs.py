"""The `simulate pairs` stage."""

from dataclasses import asdict, dataclass

import numpy as np

from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.streams import compressed_output
from spantig.formats.tables import table_writer
from spantig.options.checks import Orientation, StrPath, Topology, thread_count
from spantig.options.simulate_pairs import PairsOptions
from spantig.simulate.pairs import PairModel, draw_pairs

FILES = ("reads_1.fastq.gz", "reads_2.fastq.gz", "truth.tsv")
_TRUTH = ("pair", "record", "start", "end", "strand")


@dataclass(frozen=True)
class SimulatedPairs:
    pairs: int
    total_length: int
    substitutions: int


def simulate_pairs(
    genome: StrPath,
    output: StrPath,
    *,
    read_length: int,
    coverage: float,
    insert_size: float,
    insert_sd: float | None = None,
    orientation: Orientation = PairsOptions.orientation,
    error_rate: float = PairsOptions.error_rate,
    error_rise: float = PairsOptions.error_rise,
    length_sd: float = PairsOptions.length_sd,
    topology: Topology | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> SimulatedPairs:
    """Write two mate files, and a table of each pair's fragment.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files.
        read_length: The length of each read, in bases.
        coverage: The mean depth.
        insert_size: The mean length of a fragment in bases, both reads included.
        insert_sd: The standard deviation of that length. By default, a tenth of the mean.
        orientation: Whether mates face each other or away.
        error_rate: The share of the reads' bases that are wrong.
        error_rise: How many times likelier an error is at a read's last base than at its first.
        length_sd: The standard deviation of the reads' lengths.
        topology: The shape of every replicon. By default, each record's header says.
        seed: The seed of the random numbers.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The numbers of pairs, bases and errors.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    PairsOptions.check(locals())
    spread = insert_size / 10 if insert_sd is None else insert_sd
    model = PairModel(
        read_length=read_length,
        coverage=coverage,
        insert_size=insert_size,
        insert_sd=spread,
        orientation=orientation,
        error_rate=error_rate,
        error_rise=error_rise,
        length_sd=length_sd,
    )
    threads = thread_count(threads)
    check_folder(output, FILES, [genome])
    records = read_genome(genome, topology)
    count = model.count_for(len(records.bases))

    pairs = bases = substitutions = 0
    with staged(output) as folder:
        with (
            compressed_output(folder / FILES[0]) as first,
            compressed_output(folder / FILES[1]) as second,
            table_writer(folder / FILES[2], _TRUTH) as add,
        ):
            for batch in draw_pairs(records, model, count, np.random.default_rng(seed), threads):
                first.write(batch.fastq[0])
                second.write(batch.fastq[1])
                for record, start, end, turned in batch.truth.tolist():
                    pairs += 1
                    add((f"pair_{pairs}", records.names[record], start, end, "+-"[turned]))
                bases += batch.bases
                substitutions += batch.substitutions
        result = SimulatedPairs(pairs, bases, substitutions)
        parameters = asdict(model) | {"topology": topology, "seed": seed}
        write_summary(folder, parameters, {"genome": records.path}, asdict(result))
    return result
