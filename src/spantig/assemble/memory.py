"""Refusing a run that cannot fit, before it has taken the time."""

from spantig.base.cost import assembly_cost
from spantig.base.errors import UsageError
from spantig.base.memory import available_bytes
from spantig.base.wording import size_of
from spantig.formats.records import Reads

# The estimate is for repeat-rich genomes. Others need no less than this share of it.
_LEAST_SHARE = 0.6


def require_memory(reads: Reads, genome_size: int) -> None:
    needed = assembly_cost(reads.total_length, genome_size).megabytes
    if _LEAST_SHARE * needed > (available := available_bytes() / 1e6):
        genome = f" from a genome of about {size_of(genome_size)}" * bool(genome_size)
        raise UsageError(
            f"{size_of(reads.total_length)} of reads{genome} need about {needed:,.0f} MB of "
            f"memory, and this process may use {available:,.0f} MB. Give it more, or use a "
            "larger machine."
        )
