"""The rows of tangles.tsv and ranking.tsv."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from spantig.base.wording import counted
from spantig.resolve.evidence import Evidence
from spantig.resolve.piper import Answer, Solution, State, temperature
from spantig.resolve.thresholds import MIN_REPEAT_COPIES


@dataclass(frozen=True)
class TangleRow:
    """The copies are of `repeat`: in the best answer, over the tied ones, and by depth alone."""

    tangle: int
    state: State
    segments: int
    anchored_ends: int
    answers: int
    tied_answers: int
    all_listed: bool
    best_posterior: float | None
    repeat: str | None
    repeat_length: int | None
    copies: int | None
    fewest_copies: int | None
    most_copies: int | None
    depth_copies: float | None
    depth_copies_sd: float | None
    explanation: str


@dataclass(frozen=True)
class RankRow:
    """Answers of equal posterior share a rank. `tied` marks all that the reads leave open."""

    tangle: int
    answer: int
    rank: int
    log_likelihood: float
    posterior: float
    tied: bool
    length: int
    paths: str


def rank_rows(evidence: Evidence, number: int, solution: Solution) -> Iterator[RankRow]:
    graph, ranks, is_tie = evidence.graph, dict[float, int](), solution.state == "tied"
    for place, ranked in enumerate(solution.answers, 1):
        yield RankRow(
            tangle=number,
            answer=place,
            rank=ranks.setdefault(ranked.posterior, place),
            log_likelihood=round(ranked.log_likelihood, 3),
            posterior=float(f"{ranked.posterior:.6g}"),
            tied=ranked.tied and is_tie,
            length=sum(map(graph.span, ranked.walks)),
            paths=" ".join(map(graph.path, ranked.walks)),
        )


def tangle_row(evidence: Evidence, number: int, solution: Solution) -> TangleRow:
    graph, depths, tangle = evidence.graph, evidence.depths, solution.tangle
    visits = [_visits(answer) for answer in solution.tied]
    repeats = [
        n
        for n in tangle.segments
        if (visits[0][n] if visits else depths.low[n]) > MIN_REPEAT_COPIES
    ]
    repeat = max(repeats, key=lambda n: (graph.lengths[n], -n), default=None)
    copies = [] if repeat is None else [counts[repeat] for counts in visits]
    depth = spread = None
    if repeat is not None:
        depth = round(float(depths.low[repeat]), 2)
        spread = round(
            (temperature(evidence, tangle) * depth / depths.unit_reads[repeat]) ** 0.5, 2
        )
    return TangleRow(
        tangle=number,
        state=solution.state,
        segments=len(tangle.segments),
        anchored_ends=len(tangle.ports),
        answers=len(solution.answers),
        tied_answers=len(visits) if solution.state == "tied" else 0,
        all_listed=solution.complete and bool(visits),
        best_posterior=round(solution.answers[0].posterior, 6) if visits else None,
        repeat=None if repeat is None else graph.names[repeat],
        repeat_length=None if repeat is None else graph.lengths[repeat],
        copies=next(iter(copies), None),
        fewest_copies=min(copies, default=None),
        most_copies=max(copies, default=None),
        depth_copies=depth,
        depth_copies_sd=None if spread is None else float(spread),
        explanation=_explanation(evidence, solution, visits),
    )


def _visits(answer: Answer) -> Counter[int]:
    return Counter(node // 2 for walk in answer.walks for node in walk)


def _explanation(evidence: Evidence, solution: Solution, visits: list[Counter[int]]) -> str:
    if solution.state == "unsolved":
        return f"{solution.failure} It is left as it was."
    if solution.state == "resolved":
        return "Every other answer is over a thousand times less likely."
    answers = counted(len(visits), "answer")
    found = f"{answers} fit the reads" if solution.complete else f"The search ended at {answers}"
    if any(counts != visits[0] for counts in visits):
        return f"{found}: depth does not settle the number of copies."
    if len(visits) == 1:
        return f"{found}, before it could rule out all others."
    reach = max(library.inserts.longest for library in evidence.libraries)
    return f"{found}: too few pairs link the sides of a repeat. The longest insert is {reach:,}."
