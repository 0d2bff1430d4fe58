"""A row for each sample: whether it is finished, and if not, why and what would help."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from spantig.base.errors import TOO_FEW_OVERLAPS
from spantig.base.wording import counted, listed, size_of
from spantig.plan.covering import depth_to_cover
from spantig.report.findings import Assembly, SampleFindings
from spantig.report.improvements import Summary
from spantig.stats.lengths import ReadLengths

FINISHED, DOUBTFUL, MIXED, FAILED = "finished", "doubtful", "mixed", "failed"
NEEDS_MORE, NEEDS_LONGER = "needs more reads", "needs longer reads"
# From best to worst. An assembly that has no verdict stands between these and a failure.
_STATES = (FINISHED, DOUBTFUL, MIXED, NEEDS_MORE, NEEDS_LONGER, "ambiguous", "incomplete")
# Contigs hold only what two reads cover, so under this depth they hide how much they lack.
_MIN_TELLING_DEPTH = 3


@dataclass(frozen=True)
class Row:
    """A row of samples.tsv. Of several assemblies, it describes spantig's best."""

    sample: str
    state: str
    why: str
    more_reads: int | None = None
    more_bases: int | None = None
    read_length_needed: int | None = None
    verdict: str | None = None
    contigs: int | None = None
    circular: int | None = None
    total_length: int | None = None
    depth: float | None = None
    expected_errors: float | None = None
    reads: int | None = None
    read_bases: int | None = None
    read_n50: int | None = None
    read_quality: float | None = None
    assembly: str | None = None
    notes: str | None = None

    @property
    def line(self) -> str:
        return f"{self.sample}: {'. '.join(filter(None, [self.state, self.why]))}"


def overview(samples: Sequence[SampleFindings]) -> list[Row]:
    rows = list(map(row_of, samples))
    sizes = [row.total_length or 0 for row in rows if row.state == FINISHED]
    return [
        _like_the_others(row, sample, round(median(sizes)))
        if sizes and row.state == NEEDS_MORE and (row.depth or 0) < _MIN_TELLING_DEPTH
        else row
        for row, sample in zip(rows, samples, strict=True)
    ]


def row_of(sample: SampleFindings) -> Row:
    if sample.failure or not sample.assemblies:
        state = FAILED if sample.failure else ""
        why = sample.failure or "It has no assembly."
        return Row(sample.name, state, why, notes=sample.sheet["notes"])
    best = min(
        sample.assemblies, key=lambda one: (rank_of(_state(one)), one.measures.get("contigs", 0))
    )
    verdict, reads = best.verdict or {}, _reads_of(sample, best)
    circles = [row["topology"] == "circular" for row in best.molecules]
    return Row(
        sample.name,
        _state(best),
        _why(best),
        more_reads=verdict.get("more_reads"),
        more_bases=verdict.get("more_bases"),
        read_length_needed=verdict.get("read_length_needed"),
        verdict=verdict.get("verdict"),
        contigs=best.measures.get("contigs"),
        circular=sum(circles) if circles else None,
        total_length=best.measures.get("total_length"),
        depth=verdict.get("depth"),
        expected_errors=verdict.get("expected_errors"),
        reads=reads.get("reads"),
        read_bases=reads.get("total_length"),
        read_n50=reads.get("n50"),
        read_quality=reads.get("quality"),
        assembly=f"assemble/{best.key}/assembly.fasta"
        if best.reads and not best.measures["failure"]
        else None,
        notes=sample.sheet["notes"],
    )


def rank_of(state: str) -> int:
    return _STATES.index(state) if state in _STATES else len(_STATES) + (state == FAILED)


def tally(rows: Sequence[Row]) -> list[tuple[str, int]]:
    counts = Counter(row.state for row in rows if row.state)
    return sorted(counts.items(), key=lambda own: rank_of(own[0]))


def plate_lines(rows: Sequence[Row]) -> Iterator[str]:
    """The tally, and each sample that is not finished."""
    parts = [
        f"{n:,} {state.replace('needs', 'need') if n > 1 else state}" for state, n in tally(rows)
    ]
    yield f"{counted(len(rows), 'isolate')}: {listed(parts, 'and')}."
    yield from (f"  {row.line}" for row in rows if row.state != FINISHED)


def _state(one: Assembly) -> str:
    if failure := one.measures["failure"]:
        return NEEDS_MORE if TOO_FEW_OVERLAPS in failure.lower() else FAILED
    if not (verdict := one.verdict):
        return one.outcome
    if verdict["verdict"] == "unique":
        return DOUBTFUL if _leaves_most_out(verdict) else FINISHED
    if verdict["verdict"] == "ambiguous" and verdict.get("mixed"):
        return MIXED
    if verdict.get("more_reads"):
        return NEEDS_MORE
    return NEEDS_LONGER if verdict.get("read_length_needed") else str(verdict["verdict"])


def _leaves_most_out(verdict: Summary) -> bool:
    """As when a deep plasmid is taken for the genome, and its thin chromosome for a contaminant."""
    is_outweighed = verdict.get("discarded_length", 0) > verdict["total_length"]
    return bool(is_outweighed or verdict.get("unexplained", 0) > 0.5)


def _why(one: Assembly) -> str:
    if not (verdict := one.verdict):
        return one.finding
    if _state(one) == NEEDS_MORE and verdict["depth"] < _MIN_TELLING_DEPTH:
        more = counted(verdict["more_reads"], "more read")
        return f"The contigs are too thin to show the genome's size. It needs at least {more}."
    if _state(one) == MIXED and (form := _commonest(one.variants)) and verdict.get("ploidy") != 2:
        return " ".join(filter(None, [_share_of(form), verdict.get("advice")]))
    if verdict["verdict"] != "unique":
        return str(verdict.get("advice") or verdict["explanation"])
    shapes = Counter(row["topology"] for row in one.molecules)
    kinds = [counted(count, f"{shape} replicon") for shape, count in shapes.items()]
    size = size_of(verdict["total_length"])
    sentences = [f"It has {size} in {listed(kinds, 'and') if kinds else 'all'}."]
    if strain := _commonest([row for row in one.variants if row["kind"] == "strain"]):
        sentences.append(_share_of(strain))
    if verdict.get("discarded_length"):
        sentences.append(f"{size_of(verdict['discarded_length'])} is left out as contamination.")
    if _leaves_most_out(verdict):
        sentences.append(
            f"Of the reads' bases, {verdict['unexplained']:.0%} are not in it. If they are the "
            "genome, it needs more reads."
        )
    if verdict.get("pairs_refused"):
        sentences.append("The pairs are not of this genome, and were not used.")
    if joins := verdict.get("conditional_joins"):
        sentences.append(f"{counted(joins, 'join rests', 'joins rest')} on an assumption.")
    return " ".join(sentences)


def _commonest(variants: list[dict[str, str]]) -> dict[str, str] | None:
    return max(variants, key=lambda row: float(row["share"]), default=None)


def _share_of(form: dict[str, str]) -> str:
    return f"In {float(form['share']):.0%} of the reads, {form['detail']}."


def _reads_of(sample: SampleFindings, one: Assembly) -> Summary:
    """The summary of the one library or simulation that the assembly was made from."""
    read_set = sample.sheet["read_sets"].get(one.key.split("/")[1])
    if not read_set or len(read_set["libraries"]) > 1:
        return {}
    if read_set["simulation"]:
        return dict(sample.simulations)[read_set["title"]]
    name = sample.sheet["libraries"][read_set["libraries"][0]]["name"]
    return dict(sample.libraries).get(name, {})


def _like_the_others(row: Row, sample: SampleFindings, size: int) -> Row:
    """Reads that hardly overlap say nothing of their genome's size, but the plate does."""
    percentiles = _reads_of(sample, sample.assemblies[0]).get("length_percentiles")
    if not (percentiles and row.reads and row.read_bases):
        return row
    depth = depth_to_cover(size, ReadLengths.of(np.array(percentiles)))
    if depth is None or depth * size <= row.read_bases + (row.more_bases or 0):
        # With no contig, it is then not their number that fails.
        return row if row.contigs else replace(row, state=FAILED)
    bases = round(depth * size) - row.read_bases
    reads = math.ceil(bases * row.reads / row.read_bases)
    why = (
        f"The reads are too thin to show their genome's size. One of {size_of(size)}, like the "
        f"finished ones, needs at least {counted(reads, 'more read')} ({size_of(bases)})."
    )
    return replace(row, why=why, more_reads=reads, more_bases=bases)
