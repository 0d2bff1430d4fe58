"""minimap2 (Li 2018) in this process, through whichever build this platform has."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig.formats.fasta import write_fasta
from spantig.formats.paf import PafRecord, read_paf

_MOST_SECONDARY = 32


def align(queries: Sequence[bytes], targets: Iterable[bytes], threads: int) -> list[PafRecord]:
    """Local alignments with a CIGAR. Queries and targets are named by their numbers."""
    with TemporaryDirectory(prefix="spantig-") as scratch:
        target_file = Path(scratch, "targets.fasta")
        _write_numbered(target_file, targets)
        run = _with_pyminimap2 if find_spec("pyminimap2") else _with_mappy
        return run(queries, target_file, threads)


def _write_numbered(path: Path, sequences: Iterable[bytes]) -> None:
    write_fasta(path, ((str(number), text) for number, text in enumerate(sequences)), width=None)


def _with_pyminimap2(queries: Sequence[bytes], targets: Path, threads: int) -> list[PafRecord]:
    import pyminimap2

    query_file, output = targets.with_name("queries.fasta"), targets.with_name("hits.paf")
    _write_numbered(query_file, queries)
    options = ["-c", "-I", "100G", "-N", _MOST_SECONDARY, "-t", threads, "-o", output]
    _, log = pyminimap2.main([str(word) for word in (*options, targets, query_file)])
    # It reports no exit status, but prints its running time only when it has finished.
    if "Real time" not in log:
        raise RuntimeError(f"minimap2 failed: {log.strip()}")
    return list(read_paf(output))


def _with_mappy(queries: Sequence[bytes], targets: Path, threads: int) -> list[PafRecord]:
    import mappy

    aligner = mappy.Aligner(str(targets), best_n=_MOST_SECONDARY, n_threads=threads)
    if not aligner:
        raise RuntimeError("minimap2 failed to index the assembly")

    def hits(number: int) -> list[PafRecord]:
        query = queries[number].decode()
        return [
            PafRecord(
                *(str(number), len(query), hit.q_st, hit.q_en, "+" if hit.strand > 0 else "-"),
                *(hit.ctg, hit.ctg_len, hit.r_st, hit.r_en, hit.mlen, hit.blen),
                primary=hit.is_primary,
                cigar=hit.cigar_str,
            )
            for hit in aligner.map(query)
        ]

    with ThreadPoolExecutor(threads) as pool:
        return [hit for found in pool.map(hits, range(len(queries))) for hit in found]
