"""Whether one genome explains the reads, and under which assumptions."""

from collections import Counter
from typing import Literal

from spantig.assemble.contigs import ContigGraph
from spantig.assemble.copies import Copies
from spantig.assemble.survey import Molecules, Survey
from spantig.assemble.unresolved import Unresolved
from spantig.wording import counted

Verdict = Literal["unique", "ambiguous", "incomplete"]


def judge(
    molecules: Molecules,
    graph: ContigGraph,
    copies: Copies,
    unresolved: list[Unresolved],
    limited: str | None,
) -> tuple[Verdict, str]:
    """The verdict, and why. `limited` names an algorithm that leaves some evidence unused."""
    if graph.collapsed or (copies.hidden_ends and graph.free_ends <= molecules.ends):
        return "incomplete", (
            "Depth shows a way into or out of a repeat that no read covers. More reads would help, "
            "unless some have errors."
        )
    if graph.free_ends - graph.doubtful_ends > molecules.ends:
        remedy = "More reads would close the gaps."
        if not molecules.linear:
            remedy += " If the genome is linear, say so with --topology linear and --molecules."
        return "incomplete", f"The contigs have {counted(graph.free_ends, 'free end')}. {remedy}"
    if unresolved:
        worst = max(row.read_length_needed for row in unresolved)
        remedy = f"Reads of {worst:,} bases or more could span the longest."
        if any(row.kind == "tandem_or_shared" for row in unresolved):
            remedy += " If one is shared with a plasmid, --molecules can settle it."
        if limited:
            return "ambiguous", (
                f"As far as {limited} can tell, several genomes explain the reads: it leaves "
                f"{counted(len(unresolved), 'repeat')} unresolved. Try multibridging. {remedy}"
            )
        return "ambiguous", (
            f"Several genomes explain the reads, because of "
            f"{counted(len(unresolved), 'repeat')} that they do not resolve. {remedy}"
        )

    circles = sum(contig.circular for contig in graph.contigs)
    lines = len(graph.contigs) - circles
    found = " and ".join(
        counted(count, f"{shape} molecule")
        for count, shape in ((lines, "linear"), (circles, "circular"))
        if count
    )
    if graph.doubtful_ends or (molecules.linear and lines == 0):
        return "ambiguous", (
            "The reads do not show where the molecules end, since two ends have the same "
            "sequence. More reads would help, unless the genome is circular."
        )
    stated = molecules.ends // 2 or molecules.count
    if stated and stated not in (lines or circles, lines + circles):
        return "incomplete", f"The reads give {found}, not the {stated} stated. Check --molecules."
    return "unique", f"One genome explains the reads: {found}."


def list_assumptions(survey: Survey, both_strands: bool, grounds: list[str]) -> list[str]:
    """What the verdict takes for granted. `grounds` are the joins that rest on more than reads."""
    sampling, molecules = survey.sampling, survey.molecules
    if molecules.linear:
        shape = (
            f"The genome has {counted(molecules.ends // 2, 'linear molecule')}, and no more "
            "circles than depth demands. A molecule ends where its reads end, and in a repeat "
            "only where they show it."
        )
    elif molecules.count:
        shape = f"The genome is {counted(molecules.count, 'circular molecule')}."
    else:
        shape = "The genome is the fewest circular molecules that agree with depth."
    strands = "both strands" if both_strands else "one strand"
    errors = [f"The reads are exact, and come from {strands}."]
    if sampling.blur:
        errors = [
            f"The reads come from {strands}, and their errors are independent of each other.",
            "A branch that only one read takes is an error. Where the reads of a single copy "
            "disagree, most are right.",
            "A piece with a free end and under a sixth of the usual depth is not of this genome.",
        ]
    return [
        *errors,
        "One read starts at every position."
        if sampling.is_spectrum
        else "Reads start uniformly at random along each molecule.",
        f"The reads cover the genome: any {sampling.k + 1} bases in a row lie in one of them, "
        "except at free ends.",
        shape,
        "Most of each molecule is single-copy sequence.",
        "An explanation that is a thousand times less likely than the best is ruled out.",
        *(
            ground if times == 1 else f"{ground} ({times} times)"
            for ground, times in sorted(Counter(grounds).items())
        ),
    ]
