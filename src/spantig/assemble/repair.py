"""Repairing contigs from the reads that map to them: patching, cutting, and making ends whole."""

from dataclasses import dataclass, replace

import numpy as np

from spantig.assemble.contigs import Contig, End, link_overlaps, with_start
from spantig.assemble.editing import with_pieces
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.survey import Molecules
from spantig.assemble.telomeres import ends_in_telomere
from spantig.assemble.thresholds import MIN_SINGLE_UNIT_READS, MIN_SPANNING_READS, TELOMERE_REACH
from spantig.assemble.unresolved import Unresolved
from spantig.base.dna import reverse_complement
from spantig.check.coverage import Coverage
from spantig.check.ends import FacingEnds, pile_up_at_end, with_last_bases
from spantig.check.evidence import Evidence
from spantig.check.hairpins import hairpin_turns
from spantig.check.joins import collapsed, unspanned
from spantig.check.patches import Patch, closed_circle
from spantig.check.thresholds import MIN_ALIGNMENT
from spantig.check.variants import Variant
from spantig.consensus.polishing import ErrorRates, polish
from spantig.formats.gfa import Link
from spantig.formats.records import Records, Sequences
from spantig.tiles.settings import Settings

_KINDS: dict[End, str] = {"array": "tandem", "collapsed": "collapsed", "joined": "double"}
_TERMINAL_REPEAT = (
    "A terminal repeat that no read spans rests on the number of molecules: with one more, it "
    "would be a linear element of a circle."
)


@dataclass(frozen=True)
class _Cut:
    """One piece ends at `end` and the next starts at `start`."""

    end: int
    start: int
    kind: End
    repeat: int = 0
    is_assumed: bool = False


def polished_patch(
    patch: Patch, evidence: Evidence, settings: Settings, rates: ErrorRates
) -> Patch:
    """With the consensus of its reads, and of enough on each side to hold them."""
    contig, reach = evidence.mapping.contigs[patch.contig], settings.overlap
    start, end = max(0, patch.start - reach), min(len(contig), patch.end + reach)
    text = contig[start : patch.start] + patch.bases + contig[patch.end : end]
    own = evidence.coverages[patch.contig]
    numbers = np.unique(own.read[own.touching(start, end)[0]]).tolist()
    reads = Sequences.of([evidence.mapping.reads[number] for number in numbers])
    kept = np.array([[patch.start - start, end - patch.end]]) // 2
    (bases,) = polish([text], [False], kept, reads, settings, rates, 1)[0].sequences()
    front, back = kept[0].tolist()
    return Patch(patch.contig, start + front, end - back, bases[front : len(bases) - back])


def patched(assembly: Assembly, patches: list[Patch], problem: Problem) -> Assembly:
    """Returns the same object if nothing is patched. Overlaps stay, so that links still hold."""
    contigs, overlaps = list(assembly.contigs), link_overlaps(assembly.contigs, assembly.links)
    limits = [len(c.sequence) for c in contigs] - overlaps[:, 1]
    for number, start, end, bases in sorted(patches, reverse=True):
        if overlaps[number, 0] < min(start, end) and max(start, end) < limits[number]:
            text, limits[number] = contigs[number].sequence, min(start, end)
            contigs[number] = replace(contigs[number], sequence=text[:start] + bases + text[end:])
    if contigs == assembly.contigs:
        return assembly
    turned = [with_start(c, problem.start, problem.both_strands, problem.threads) for c in contigs]
    return replace(assembly, contigs=turned)


def with_closed_circles(assembly: Assembly, evidence: Evidence) -> Assembly:
    """Returns the same object if no circle was left open."""
    contigs, links = list(assembly.contigs), list(assembly.links)
    for number, (contig, own) in enumerate(zip(assembly.contigs, evidence.coverages, strict=True)):
        if contig.circular or not {"open", "molecule"} >= set(contig.ends) or not len(own.read):
            continue
        text = closed_circle(contig.sequence, own, evidence.mapping.reads)
        if text and not (pile_up_at_end(own) or pile_up_at_end(own.mirror)):
            contigs[number] = Contig(text, True, contig.depth, contig.name)
            links.append(Link(contig.name, "+", contig.name, "+", 0))
    return assembly if links == assembly.links else replace(assembly, contigs=contigs, links=links)


def cut_false_joins(assembly: Assembly, evidence: Evidence, molecules: Molecules) -> Assembly:
    """Returns the same object if nothing is cut."""
    coverages, variants, assumed = evidence.coverages, evidence.variants, 0
    tests, pieces, rows = sum(len(own.read) for own in coverages), {}, []
    overlaps = link_overlaps(assembly.contigs, assembly.links)
    for number, (contig, coverage) in enumerate(zip(assembly.contigs, coverages, strict=True)):
        # Bases that overlap another contig share their reads with it.
        low, high = overlaps[number, 0], coverage.length - overlaps[number, 1]
        own = [one for one in variants if one.contig == number]
        cuts = [
            cut
            for cut in _at_hairpins(contig)
            or _refuted(number, coverage.length, variants)
            or _cuts(coverage, evidence.facing[number], own, molecules, tests)
            if contig.circular or low < min(cut.start, cut.end) <= max(cut.start, cut.end) < high
        ]
        if not cuts:
            continue
        assumed += sum(cut.is_assumed for cut in cuts) * (not molecules.count)
        parts = pieces[contig.name] = _pieces(contig, sorted(cuts, key=lambda cut: cut.start))
        for index, cut in enumerate(sorted(cuts, key=lambda cut: cut.start)):
            left, right = parts[index].name, parts[(index + 1) % len(parts)].name
            if cut.repeat:
                rows.append(
                    Unresolved(
                        _KINDS[cut.kind],
                        cut.repeat,
                        2,
                        left,
                        f"{left}+",
                        f"{right}+",
                        cut.repeat + 2,
                    )
                )
    if not pieces:
        return assembly
    assembly = with_pieces(assembly, pieces)
    return replace(
        assembly,
        unresolved=assembly.unresolved + rows,
        conditional_joins=assembly.conditional_joins + assumed,
        assumptions=assembly.assumptions + [_TERMINAL_REPEAT] * bool(assumed),
    )


def _at_hairpins(contig: Contig) -> list[_Cut]:
    if contig.is_linked:
        return []
    return [_Cut(turn, turn, "open") for turn in hairpin_turns(contig.sequence, contig.circular)]


def _refuted(contig: int, length: int, variants: list[Variant]) -> list[_Cut]:
    """Inside each copy of a repeat that the reads all leave by another path."""
    cuts: list[_Cut] = []
    for one in (one for one in variants if one.refutes):
        for side in (side for side in one.sides if side.contig == contig):
            middle = (side.position - side.facing * one.repeat // 2) % length
            if all(abs(cut.end - middle) > one.repeat / 2 for cut in cuts):
                cuts.append(_Cut(middle, middle, "joined", one.repeat))
    return cuts


def _cuts(
    coverage: Coverage,
    facing: list[FacingEnds],
    variants: list[Variant],
    molecules: Molecules,
    tests: int,
) -> list[_Cut]:
    if not len(coverage.read):
        return []
    ends = [
        _Cut(one.end, one.start, "open", 0, one.is_unspanned) for one in facing if one.ends_contig
    ]
    if ends:
        return [] if molecules.circular else ends

    def is_open_array(one: Variant) -> bool:
        """Unless a read shows a stretch once between its flanks, no cell need have it only once."""
        start, end = one.start - MIN_ALIGNMENT, one.end + MIN_ALIGNMENT
        has_flanks = coverage.circular or 0 <= start < end <= coverage.length
        is_suspect = one.kind == "duplication" and not one.is_minor and has_flanks
        return is_suspect and coverage.spanning(start, end).sum() < MIN_SINGLE_UNIT_READS

    def cut_in(start: int, end: int, kind: End, repeat: int) -> _Cut:
        """A cut anywhere inside a collapsed repeat leaves two pieces that are both true."""
        middle = (start + end) // 2 % coverage.length
        return _Cut(middle, middle, kind, repeat)

    if arrays := [one for one in variants if is_open_array(one)]:
        return [cut_in(one.start, one.end, "array", 2 * (one.end - one.start)) for one in arrays]
    if gaps := unspanned(coverage, tests):
        return [_Cut(end, start, "open") for end, start in gaps]

    def is_explained(start: int, end: int) -> bool:
        shifts = (-coverage.length, 0, coverage.length)
        own = (one for one in variants if one.kind not in ("multimer", "circular", "strain"))
        # Reads that span it prove the join, and another copy would show as reads that leave.
        return coverage.spanning(
            start - MIN_ALIGNMENT, end + MIN_ALIGNMENT
        ).sum() >= MIN_SPANNING_READS or any(
            one.start + n <= end and start <= one.end + n for one in own for n in shifts
        )

    return [
        cut_in(start, end, "collapsed", end - start)
        for start, end in collapsed(coverage, tests)
        if not is_explained(start, end)
    ]


def _pieces(contig: Contig, cuts: list[_Cut]) -> list[Contig]:
    """Each ends at the cut of the same number."""
    text, size = contig.sequence, len(contig.sequence)
    if contig.circular:
        text = text * 5
        before = [
            replace(cuts[-1], start=cuts[-1].start + size),
            *(replace(cut, start=cut.start + 2 * size) for cut in cuts[:-1]),
        ]
        after = [replace(cut, end=cut.end + 2 * size) for cut in cuts]
    else:
        before, after = (
            [_Cut(0, 0, contig.ends[0]), *cuts],
            [*cuts, _Cut(size, size, contig.ends[1])],
        )
    return [
        replace(
            contig,
            sequence=text[first.start : last.end],
            circular=False,
            name=f"{contig.name}.{number}",
            ends=(first.kind, last.kind),
            unsure_ends=(
                contig.unsure_ends[0] * (number == 0),
                contig.unsure_ends[1] * (number == len(cuts)),
            ),
        )
        for number, (first, last) in enumerate(zip(before, after, strict=True))
    ]


def settle_ends(
    contig: Contig, coverage: Coverage, reads: Records, molecules: Molecules
) -> tuple[Contig, int]:
    """Tell the ends of a molecule from gaps. Returns how far the contig's bases have moved too."""
    text, kinds, shift, beside_gaps = contig.sequence, list(contig.ends), 0, [contig.depth]
    for side, own in ((1, coverage), (0, coverage.mirror)):
        if kinds[side] not in ("open", "unsure", "molecule") or not len(own.read):
            continue
        if molecules.circular or (pile := pile_up_at_end(own)) is None:
            kinds[side] = "open" if kinds[side] == "molecule" else kinds[side]
            # Telomeres differ in length between cells, so their reads need not stop together.
            outwards = (
                contig.sequence if side else reverse_complement(contig.sequence[:TELOMERE_REACH])
            )
            if not molecules.circular and ends_in_telomere(outwards):
                kinds[side] = "molecule"
                continue
            inwards = own.length - own.lengths.mean * np.array([5, 2])
            beside_gaps += [float(own.mean_depth(*inwards))] * bool(inwards[0] > 0)
        elif side:
            kinds[side], text = "molecule", with_last_bases(text, own, pile, reads)
        else:
            # The coverage is of the contig as it was, before its other end changed.
            whole = with_last_bases(reverse_complement(contig.sequence), own, pile, reads)
            middle, shift = len(contig.sequence) // 2, len(whole) - len(contig.sequence)
            kinds[side] = "molecule"
            text = reverse_complement(whole)[: max(0, middle + shift)] + text[middle:]
    settled = replace(
        contig, sequence=text, ends=(kinds[0], kinds[1]), depth_at_gap=min(beside_gaps)
    )
    return settled, shift
