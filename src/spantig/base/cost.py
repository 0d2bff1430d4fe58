"""What `assemble` needs for reads with errors. `benchmarks/eukaryotes.py` compares it with runs."""

from dataclasses import dataclass

# Megabytes and seconds of CPU time: to start, for each megabase of the reads, and of the genome.
_MEGABYTES = 130, 0.15, 13
_SECONDS = 2, 0.06, 1.5
# The depth that is assumed where the genome's size is not yet known.
USUAL_DEPTH = 25


@dataclass(frozen=True)
class Cost:
    megabytes: float
    cpu_seconds: float


def assembly_cost(read_bases: float, genome_size: float | None = None) -> Cost:
    sizes = (
        1,
        read_bases / 1e6,
        (read_bases / USUAL_DEPTH if genome_size is None else genome_size) / 1e6,
    )
    megabytes, seconds = (
        sum(rate * size for rate, size in zip(rates, sizes, strict=True))
        for rates in (_MEGABYTES, _SECONDS)
    )
    return Cost(megabytes, seconds)
