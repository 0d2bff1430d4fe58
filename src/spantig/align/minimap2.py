"""minimap2 (Li 2018) in this process, through whichever build this platform has."""

from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from spantig.align.thresholds import MAX_SECONDARY
from spantig.formats.paf import PafRecord, read_paf

OPTIONS = ("-c", "-I", "100G", "-N", str(MAX_SECONDARY))


def align(queries: Path, targets: Path, threads: int) -> list[PafRecord]:
    """Local alignments with a CIGAR, in the order of the queries."""
    return (_with_pyminimap2 if find_spec("pyminimap2") else _with_mappy)(queries, targets, threads)


def _with_pyminimap2(queries: Path, targets: Path, threads: int) -> list[PafRecord]:
    import pyminimap2

    output = targets.with_name("hits.paf")
    words = (*OPTIONS, "-t", threads, "-o", output, targets, queries)
    _, log = pyminimap2.main([str(word) for word in words])
    # It reports no exit status, but prints its running time only when it has finished.
    if "Real time" not in log:
        raise RuntimeError(f"minimap2 failed: {log.strip()}")
    return list(read_paf(output))


def _with_mappy(queries: Path, targets: Path, threads: int) -> list[PafRecord]:
    import mappy

    aligner = mappy.Aligner(str(targets), best_n=MAX_SECONDARY, n_threads=threads)
    if not aligner:
        raise RuntimeError("minimap2 failed to index the assembly")

    def hits(record: tuple[str, str, str | None]) -> list[PafRecord]:
        name, query, _ = record
        return [
            PafRecord(
                *(name, len(query), hit.q_st, hit.q_en, "+" if hit.strand > 0 else "-"),
                *(hit.ctg, hit.ctg_len, hit.r_st, hit.r_en, hit.mlen, hit.blen),
                primary=hit.is_primary,
                cigar=hit.cigar_str,
            )
            for hit in aligner.map(query)
        ]

    with ThreadPoolExecutor(threads) as pool:
        return [hit for found in pool.map(hits, mappy.fastx_read(str(queries))) for hit in found]
