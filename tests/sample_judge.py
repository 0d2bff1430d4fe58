"""Judges the assembly of a small real-like sample against its truth."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from spantig.assemble.choice import assemble
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.base.dna import reverse_complement
from spantig.stats.likelihood import misfit

from samples import spanning

_WORD, _STEP, _MAX_MISSED, _MAX_SHIFT = 18, 20, 15, 40
_FLANK, _OVERLAP = 250, 500  # that a read needs beyond a repeat, and with the next read
_MIN_READS = 3


@dataclass(frozen=True)
class Judged:
    verdict: str
    finished: bool
    wrong_unique: bool
    false_join: bool
    conditional: bool


def is_stretch_of(contig, molecule, circular):
    """Whether words all along a contig lie on one diagonal, on either strand."""
    text, places = molecule + molecule[: _WORD - 1] * circular, defaultdict(list)
    strands = contig, reverse_complement(contig)
    probes = [[own[at : at + _WORD] for at in range(0, len(own), _STEP)] for own in strands]
    wanted = {*probes[0], *probes[1]}
    for at in range(len(text) - _WORD + 1):
        if (word := text[at : at + _WORD]) in wanted:
            places[word].append(at)
    wrap = len(molecule) if circular else 1 << 60

    def follows(words, diagonal):
        missed = 0
        for number, word in enumerate(words):
            shifts = ((at - number * _STEP - diagonal + _MAX_SHIFT) % wrap for at in places[word])
            near = (n - _MAX_SHIFT for n in shifts if n <= 2 * _MAX_SHIFT)
            shift = min(near, key=abs, default=None)
            diagonal, missed = (diagonal, missed + 1) if shift is None else (diagonal + shift, 0)
            if missed > _MAX_MISSED:
                return False
        return True

    return any(
        follows(words, diagonal)
        for words in probes
        for diagonal in {
            at - n * _STEP for n, word in enumerate(words[:_MAX_MISSED]) for at in places[word]
        }
    )


def is_whole(contig, form):
    slack = 10 + len(form.sequence) // 200
    return (
        contig.circular == form.circular
        and abs(len(contig.sequence) - len(form.sequence)) <= slack
        and is_stretch_of(contig.sequence, form.sequence, form.circular)
    )


def mixture_of(sample):
    """The chromosome's two forms, and the reads that show each; or None."""
    run = sample.run
    kinds = "inversion", "insertion", "deletion", "excision", "strain"
    other = next((n for n, form in enumerate(run.forms) if form.kind in kinds), None)
    if other is None:
        return None
    if sample.junction is None:
        return {n: int((run.truth["form"] == n).sum()) for n in (0, other)}
    start, end = sample.junction[0] - _FLANK, sample.junction[1] + _FLANK
    return {n: int(spanning(run, n, start, end)[0]) for n in (0, other)}


def is_determined(sample):
    """Whether a few reads span each place and each repeat, and stop at each end."""
    run = sample.run
    for number, text in enumerate(sample.replicons):
        own = [n for n, form in enumerate(run.forms) if form.replicon == f"record_{number}"]
        own = [n for n in own if run.forms[n].kind not in ("contaminant", "prophage")]
        main = max(own, key=lambda n: run.forms[n].copy_number + (n == number) / 1000)
        alike = [n for n in own if n == main or run.forms[n].kind in ("strain", "dimer")]
        size, circular = len(run.forms[main].sequence), sample.circular[number]
        starts = np.arange(0, size if circular else size - _OVERLAP, 50)
        spans = [(start, start + _OVERLAP) for start in starts]
        # An insertion or a deletion moves what follows it.
        moved = size - len(text)
        for replicon, start, end in sample.repeats:
            shift = moved * (sample.junction is not None and start >= sample.junction[1])
            if replicon == number:
                spans.append((start + shift - _FLANK, end + shift + _FLANK))
        if moved > _FLANK and run.forms[main].kind == "insertion":
            spans.append((sample.junction[0] - _FLANK, sample.junction[0] + moved + _FLANK))
        if sum(spanning(run, n, *np.array(spans).T) for n in alike).min() < _MIN_READS:
            return False
        ends = np.array([0, size - _OVERLAP])
        if not circular and spanning(run, main, ends, ends + _OVERLAP).min() < 2 * _MIN_READS:
            return False
    return True


def judge(sample):
    return judge_outcome(sample, assemble(Problem(sample.run.reads, Molecules(), True, 1), "auto"))


def judge_outcome(sample, outcome):
    contigs, verdict = outcome.assembly.contigs, outcome.assembly.verdict
    forms = [form for form in sample.run.forms if form.kind not in ("dimer", "contaminant")]
    whole = [next((form for form in forms if is_whole(c, form)), None) for c in contigs]
    false_join = any(
        not any(is_stretch_of(contig.sequence, f.sequence, f.circular) for f in sample.run.forms)
        for contig, form in zip(contigs, whole, strict=True)
        if form is None
    )
    found = sorted(form.replicon if form and form.kind != "prophage" else "" for form in whole)
    is_right = found == [f"record_{n}" for n in range(len(sample.replicons))]

    may_be_unique, may_be_mixed = True, False
    if shown := mixture_of(sample):
        total, least = max(1, sum(shown.values())), min(shown.values())
        is_clear = least <= 0.3 * total and misfit(list(shown.values()), total / 2).sum() > 5
        rare = sample.run.forms[min(shown, key=shown.get)]
        has_rare = rare in whole and sample.junction is not None and is_clear
        is_half = sample.run.forms[0].copy_number == 0.5
        even = is_half and least > 0.4 * total
        may_be_unique, may_be_mixed = not even and not has_rare, is_half or not is_clear
    is_mixed = outcome.mixed and {row.state for row in outcome.molecules} <= {"finished", "mixed"}
    conditional = outcome.assembly.conditional_joins > 0
    return Judged(
        verdict=verdict,
        finished=is_right and (may_be_unique if verdict == "unique" else is_mixed and may_be_mixed),
        wrong_unique=verdict == "unique" and not (is_right and may_be_unique) and not conditional,
        false_join=false_join and not conditional,
        conditional=conditional,
    )
