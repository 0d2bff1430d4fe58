"""What `assemble` and `polish` say of their bases: the errors to expect, and where."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spantig.base.wording import counted, listed

MAX_MOTIFS = 6
REASONS = {
    "homopolymer": "a homopolymer of unsure length",
    "split_reads": "the reads disagree",
    "repeat": "no read from a flank reaches it",
    "pairs_differ": "long reads and pairs disagree",
    "one_read": "only one read covers it",
    "no_reads": "no read covers it",
}


@dataclass(frozen=True)
class DoubtfulPlace:
    contig: str
    start: int
    end: int
    why: str
    score: int

    @property
    def errors(self) -> str:
        return "1 or more" if self.score >= 1000 else f"{self.score / 1000:.3f}"


def read_doubts(folder: Path) -> list[DoubtfulPlace]:
    """The worst first. Other assemblers and earlier releases write no such file."""
    path = folder / "doubtful.bed"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    places = (
        DoubtfulPlace(contig, int(start), int(end), REASONS.get(name, name), int(score))
        for contig, start, end, name, score, _ in (line.split("\t") for line in lines)
    )
    return sorted(places, key=lambda place: -place.score)


def changes_of(summary: dict[str, Any]) -> str:
    kinds = [
        counted(count, kind)
        for kind in ("substitution", "insertion", "deletion")
        if (count := summary[f"{kind}s"])
    ]
    return f"Changes: {listed(kinds, 'and') if kinds else 'none'}."


def accuracy_of(summary: dict[str, Any]) -> Iterator[str]:
    """A sentence for each thing that the summary says of it."""
    if refusal := summary.get("pairs_refused"):
        yield f"The pairs were not used: {refusal}."
    if (errors := summary.get("expected_errors")) is not None and summary.get("error_rate", 1):
        amount = "under 0.01" if errors < 0.01 else f"about {float(f'{errors:.2g}'):,.9g}"
        places = summary["doubtful_places"]
        where = f" doubtful.bed lists {counted(places, 'place')}." if places else ""
        yield f"Wrong bases to expect: {amount}.{where}"
    if motifs := summary.get("motifs"):
        named = [f"{m['motif']} as {m['called']} ({m['share']:.0%})" for m in motifs[:MAX_MOTIFS]]
        named += [counted(len(motifs) - MAX_MOTIFS, "other")] * (len(motifs) > MAX_MOTIFS)
        yield f"Motifs that the reads miscall, and that were allowed for: {listed(named, 'and')}."
