"""Whether one genome explains the reads, and under which assumptions."""

from collections import Counter
from decimal import ROUND_CEILING, Context
from typing import Literal

from spantig.assemble.collapses import longest_unseen
from spantig.assemble.contigs import Contig
from spantig.assemble.resolved import Resolved
from spantig.assemble.sampling import Sampling
from spantig.assemble.survey import Molecules, Survey
from spantig.assemble.thresholds import MAX_DEPTH_OF_GAPS, MIN_CHANCE
from spantig.assemble.unresolved import Unresolved
from spantig.base.wording import counted

Verdict = Literal["unique", "ambiguous", "incomplete"]


def judge(
    molecules: Molecules,
    contigs: list[Contig],
    unresolved: list[Unresolved],
    limited: str | None,
    undecided: int = 0,
) -> tuple[Verdict, str]:
    """The verdict, and why. `limited` names an algorithm that leaves some evidence unused, and
    `undecided` counts the variants over which the contigs have no clear majority."""
    ends = Counter(end for contig in contigs for end in contig.ends)
    free_ends = ends["molecule"] + ends["open"] + ends["unsure"]
    hides_end = any(contig.hides_end for contig in contigs)
    if ends["collapsed"] or (hides_end and free_ends <= molecules.ends_given(ends["molecule"])):
        return "incomplete", (
            "Depth shows a path into or out of a repeat that no read covers. More reads would help "
            "only if they are thin there, and none have errors."
        )
    if has_gaps(molecules, contigs):
        count = counted(ends["open"] or ends["molecule"], "free end")
        return "incomplete", f"The contigs have {count}. {gap_advice(contigs, molecules)}"
    if unresolved:
        return "ambiguous", _blame_repeats(unresolved, limited)

    circles = sum(contig.circular for contig in contigs)
    linear = len(contigs) - circles
    found = " and ".join(
        counted(count, f"{shape} molecule")
        for count, shape in ((linear, "linear"), (circles, "circular"))
        if count
    )
    if ends["unsure"] or (molecules.linear and linear == 0):
        return "ambiguous", (
            "The reads do not show where the molecules end, since two ends have the same "
            "sequence. More reads would help, unless the genome is circular."
        )
    if (stated := molecules.count) and stated not in (linear or circles, linear + circles):
        return "incomplete", f"The reads give {found}, not the {stated} stated. Check --molecules."
    if undecided:
        return "ambiguous", (
            f"The sample is a mixture: at {counted(undecided, 'place')}, no form has a clear "
            f"majority. The assembly has {found} in one form, and variants.tsv lists the others."
        )
    return "unique", f"One genome explains the reads: {found}."


def has_gaps(molecules: Molecules, contigs: list[Contig]) -> bool:
    """Whether there are free ends that neither the reads nor the options account for."""
    ends = Counter(end for contig in contigs for end in contig.ends)
    return ends["molecule"] + ends["open"] > molecules.ends_given(ends["molecule"])


def gap_advice(contigs: list[Contig], molecules: Molecules) -> str:
    """More reads close a gap only if chance made it."""
    depths = [contig.depth_at_gap or contig.depth for contig in contigs if "open" in contig.ends]
    if not depths:
        return "Many reads stop at each, so they end molecules. Check --molecules."
    if max(depths) < MAX_DEPTH_OF_GAPS:
        advice = "More reads would close the gaps, if chance made them."
    elif min(depths) < MAX_DEPTH_OF_GAPS:
        advice = "More reads would close the gaps in the thin contigs, but not those in the deep."
    else:
        advice = (
            f"Chance leaves no gap at {min(depths):,.0f}x, so more of the same reads would hardly "
            "help: the library lacks what follows."
        )
    if not molecules.linear:
        advice += " If the genome is linear, say so with --topology linear and --molecules."
    return advice


def _blame_repeats(unresolved: list[Unresolved], limited: str | None) -> str:
    worst = max(row.read_length_needed for row in unresolved)
    remedy = f"Reads of {worst:,} bases or more could span the longest."
    if any(row.kind == "tandem_or_shared" for row in unresolved):
        remedy += " If one is shared with a plasmid, --molecules can settle it."
    if limited:
        return (
            f"As far as {limited} can tell, several genomes explain the reads: it leaves "
            f"{counted(len(unresolved), 'repeat')} unresolved. Try multibridging. {remedy}"
        )
    return (
        f"Several genomes explain the reads, because of "
        f"{counted(len(unresolved), 'repeat')} that they do not resolve. {remedy}"
    )


def list_assumptions(survey: Survey, both_strands: bool, grounds: list[str]) -> list[str]:
    """What the verdict takes for granted. `grounds` are the joins that rest on more than reads."""
    sampling, molecules = survey.sampling, survey.molecules
    if molecules.linear:
        shape = (
            f"The genome has {counted(survey.ends // 2, 'linear molecule')}, and no more "
            "circles than depth demands. A molecule ends where its reads end, and in a repeat "
            "only where they show it."
        )
    elif molecules.count:
        shape = f"The genome is {counted(molecules.count, 'circular molecule')}."
    else:
        shape = "The genome is the fewest circular molecules that agree with depth."
    if not molecules.linear and not molecules.circular:
        shape += " A molecule is linear only if many reads stop at each of its ends."
    strands = "both strands" if both_strands else "one strand"
    errors = [f"The reads are exact, and come from {strands}."]
    if sampling.corrected:
        errors = [
            f"The reads come from {strands}, and their errors are independent of each other.",
            "A branch that only one read takes is an error. Where the reads of a single copy "
            "disagree, most are right.",
            "Where two paths sum to the depth of one copy, they are forms of one replicon.",
            "A piece with a free end and under a sixth of the genome's depth is a contaminant, and "
            "so is a large closed one under a twelfth.",
        ]
    return [
        *errors,
        "One read starts at every position."
        if sampling.is_spectrum
        else "Depth drifts smoothly along each molecule, and steps only where copy number does."
        if sampling.corrected
        else "Reads start uniformly at random along each molecule.",
        f"The reads cover the genome: any {sampling.k + 1} bases in a row lie in one of them, "
        f"except at free ends.{_unseen_gaps(sampling)}",
        shape,
        "Most of each molecule is single-copy sequence.",
        "An explanation that is a thousand times less likely than the best is ruled out.",
        *(
            ground if times == 1 else f"{ground} ({times} times)"
            for ground, times in sorted(Counter(grounds).items())
        ),
    ]


def _unseen_gaps(sampling: Sampling) -> str:
    if sampling.corrected or sampling.is_spectrum:
        return ""
    return (
        " If the sequencing missed all that lies between two copies of a repeat, depth shows it "
        f"only where the repeat has over about {longest_unseen(sampling):,} bases."
    )


def chance_wrong(
    verdict: Verdict, of_exact: float | None, resolved: list[Resolved] | None
) -> float | None:
    """The chance that `unique` is wrong though its assumptions hold, rounded up to two digits."""
    if verdict != "unique":
        return None
    of_repeats = sum(row.chance_wrong for row in resolved or [])
    chance = min(1, max(MIN_CHANCE, (of_exact or 0) + of_repeats))
    return float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(f"{chance:.6g}"))
