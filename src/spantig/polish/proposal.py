"""One round of polishing: learn each library's errors, weigh the sites in doubt, and decide."""

from dataclasses import dataclass, fields

import edlib
import numpy as np

from spantig import _core
from spantig.base.arrays import Flags, Floats, Ints
from spantig.check.mapping import Mapping
from spantig.polish.alleles import Alleles, Support
from spantig.polish.changes import Change, compatible, smallest_changes
from spantig.polish.doubts import Doubt, Reason
from spantig.polish.error_model import ErrorModel, learn_errors
from spantig.polish.homopolymers import SHORT
from spantig.polish.motifs import Motif
from spantig.polish.priors import by_genome, by_record, independence
from spantig.polish.same_isolate import Dissent, dissent_of
from spantig.polish.thresholds import MIN_READS_FOR_CHANGE, MIN_TIED_EVIDENCE, PRIOR_ERRORS

_COLUMNS = "read", "read_start", "read_end", "contig", "start", "end", "reverse", "tied"
_NEGLIGIBLE = 1e-5
_ALL_PANES = np.zeros(0, bool)


@dataclass(frozen=True)
class Proposal:
    """All is in the coordinates of the contigs as they were given."""

    changes: list[Change]  # in order, and none touches another
    doubts: list[Doubt]  # that remain after those
    motifs: list[Motif]
    error_rate: float  # of the long reads
    dissent: Dissent  # of the pairs
    models: list[ErrorModel]  # of each library


def propose_changes(
    long: Mapping | None,
    threads: int,
    *,
    pairs: Mapping | None = None,
    is_own: bool = False,
    kept: Ints | None = None,
    models: list[ErrorModel] | None = None,
    panes: Flags = _ALL_PANES,
) -> Proposal:
    """Where the reads make other bases likelier than the contigs' own.

    Args:
        long: Long reads, each mapped to one place.
        threads: The CPUs to use.
        pairs: Short reads, mapped to each place of the same contigs that they fit.
        is_own: Whether the contigs were made from these reads. If not, a change must also
            outweigh how seldom the contigs are wrong elsewhere.
        kept: For each contig, the bases at its start and at its end that must not change.
        models: Of the libraries' errors, if these reads are too few to teach them.
        panes: Whether to look at each of the core's panes.
    """
    libraries = [own for own in (long, pairs) if own]
    contigs, size = libraries[0].contigs, len(libraries[0].contigs.bases)
    text, piles = _pile_up(libraries, pairs, panes, threads)
    homopolymers = text.count_homopolymers().reshape(2, -1)
    models = models or [
        learn_errors(pile, text, size, homopolymers, threads, are_pairs=own is pairs)
        for pile, own in zip(piles, libraries, strict=True)
    ]
    rows, bases, support, thin = _core.weigh_alleles(
        piles, [_core.CallModel(*model.chances) for model in models], threads
    )
    columns = support.reshape(len(rows), len(piles), len(fields(Support))).transpose(1, 2, 0)
    supports = [Support(*columns[-1 if own is pairs else 0] * bool(own)) for own in (long, pairs)]
    alleles = Alleles(*rows.T, bases, *supports)  # type: ignore[call-arg]

    scores = alleles.log_odds + by_genome(alleles, models[-1].length_shares)
    posterior, trust = alleles.posterior(scores), 0.0
    if not is_own:
        trust = independence(alleles, posterior) if long else 1
        sites = sum(model.motif_sites for model in models)
        scores = alleles.log_odds + by_record(alleles, size, homopolymers, sites)
        posterior = trust * alleles.posterior(scores) + (1 - trust) * posterior
    chosen = alleles.best(np.where(_may_be_chosen(alleles, libraries[0], kept), scores, -np.inf))
    changes = compatible(_changes(alleles, chosen, contigs.lengths))

    # Where no reads can tell, an assembly is as often wrong as it was elsewhere. If it was made
    # from these reads, it is as often wrong as one of them.
    covered = max(1, size - int((thin[:, 2] - thin[:, 1]).sum()))
    rate = trust * (len(changes) + PRIOR_ERRORS) / covered + (1 - trust) * piles[0].error_rate
    doubts = _doubts(alleles, chosen, posterior, libraries[0]) + [
        Doubt(contig, start, end, "one_read" if depth else "no_reads", (end - start) * rate)
        for contig, start, end, depth in thin.tolist()
    ]
    motifs, error_rate = (models[0].motifs, piles[0].error_rate) if long else ([], 0)
    return Proposal(changes, doubts, motifs, error_rate, dissent_of(alleles, contigs), models)


def _pile_up(
    libraries: list[Mapping], pairs: Mapping | None, panes: Flags, threads: int
) -> tuple[_core.BothStrands, list[_core.ReadPile]]:
    contigs, reach = libraries[0].contigs, libraries[0].contigs.lengths
    for own in libraries:
        np.maximum.at(reach, own.alignments.contig, own.alignments.end)
    text = _core.BothStrands(contigs.bases, contigs.offsets, libraries[0].circular, reach)
    return text, [
        _core.ReadPile(
            text,
            own.reads.core,
            np.column_stack([getattr(own.alignments, name) for name in _COLUMNS]).astype(np.int64),
            panes,
            own is pairs,
            threads,
        )
        for own in libraries
    ]


def _may_be_chosen(alleles: Alleles, mapping: Mapping, kept: Ints | None) -> Flags:
    allowed: Flags = alleles.depth >= MIN_READS_FOR_CHANGE
    allowed &= ~alleles.is_repeat[alleles.site] | (alleles.log_odds > MIN_TIED_EVIDENCE)
    if kept is not None:
        front, back = kept[alleles.contig].T
        allowed &= (front == 0) | (alleles.start > front)
        allowed &= (back == 0) | (alleles.end < mapping.contigs.lengths[alleles.contig] - back)
    allowed[alleles.first] = True
    return allowed


def _changes(alleles: Alleles, chosen: Ints, lengths: Ints) -> list[Change]:
    found: list[Change] = []
    for row in chosen[chosen != alleles.first].tolist():
        first, contig = alleles.first[alleles.site[row]], int(alleles.contig[row])
        whole = Change(
            contig,
            int(alleles.start[row]),
            int(alleles.end[row]),
            alleles.bases(row),
            round(float(alleles.log_odds[row]), 2),
            int(alleles.reads[row]),
            int(alleles.reads[first]),
            int(alleles.homopolymer[row]),
        )
        found += smallest_changes(whole, alleles.bases(first), int(lengths[contig]))
    return found


def _doubts(alleles: Alleles, chosen: Ints, posterior: Floats, mapping: Mapping) -> list[Doubt]:
    errors = np.zeros(len(posterior))
    ours = chosen[alleles.site]
    for row in np.flatnonzero((posterior > _NEGLIGIBLE) & (ours != np.arange(len(ours)))).tolist():
        apart = edlib.align(alleles.bases(row), alleles.bases(ours[row]))["editDistance"]
        errors[row] = posterior[row] * apart
    rival = alleles.best(errors)
    is_slip = np.maximum(alleles.homopolymer[rival], alleles.homopolymer[chosen]) > SHORT
    totals, found = alleles.total(errors) + alleles.conflicts / 2, []
    for site in np.flatnonzero(totals).tolist():
        reason: Reason = "homopolymer" if is_slip[site] else "split_reads"
        reason = (
            "pairs_differ"
            if alleles.conflicts[site]
            else "repeat"
            if alleles.is_repeat[site]
            else reason
        )
        row = alleles.first[site]
        contig = int(alleles.contig[row])
        length = int(mapping.contigs.lengths[contig])
        # With a base on each side, since an indel lies between two.
        start, end = int(alleles.start[row]) - 1, int(alleles.end[row]) + 1
        if mapping.circular[contig]:
            start, end = start % length, start % length + end - start
        else:
            start, end = max(0, start), min(length, end)
        found.append(Doubt(contig, start, end, reason, float(totals[site])))
    return found
