"""Why less was done than a user may expect, and what would help."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from spantig.base.wording import counted, listed
from spantig.formats.records import Genome
from spantig.options.refine import RefineOptions
from spantig.refine.cast import Repair
from spantig.refine.cross import Cross
from spantig.refine.linkage import Linkage, format_p
from spantig.refine.thresholds import MIN_PROGENY


def advise(
    draft: Genome, names: list[str], cross: Cross, repair: Repair, thresholds: RefineOptions
) -> Iterator[str]:
    for number, flag in sorted(cross.flags.items()):
        yield f"{names[number]} is left out ({flag.status}): {flag.reason}."
    progeny = int(np.count_nonzero(cross.used))
    linkage = repair.linkage or Linkage(np.array([0.5, 0, 0.5]), progeny, 0)
    unjoined = sum(
        parts[0].segment.joints.any() or not repair.linkage for parts in repair.layout.scaffolds
    )
    # With every end still open, a join must beat chance among all of their pairs.
    level = math.log10(thresholds.significance / max(1, math.comb(2 * unjoined, 2)))
    if progeny < MIN_PROGENY or (
        unjoined > 1 and not repair.layout.joins and linkage.min_log_p() > level
    ):
        enough = next(n for n in count(progeny) if replace(linkage, progeny=n).min_log_p() <= level)
        tetrads = f" ({counted(linkage.tetrads, 'tetrad')})" if linkage.tetrads else ""
        yield (
            f"Too few progeny for any join to be significant: with {progeny}{tetrads}, a perfect "
            f"match has p = {format_p(linkage.min_log_p())}. Give at least {enough}, or raise "
            "--significance."
        )
    if not repair.linkage and progeny >= MIN_PROGENY:
        yield f"The progeny carry no signal, so the draft is unchanged: {_why_no_signal(cross)}."
    if (share := repair.layout.kept_in_doubt) and thresholds.max_unlocalized:
        yield (
            f"Pieces of unknown order or orientation hold {share:.1%} of the joined bases, so they "
            "stay in the scaffolds, where assembly.agp and links.tsv mark them. More progeny would "
            "settle more of them. To leave them out, raise --max-unlocalized."
        )
    if repair.masked:
        contigs, positions = draft.locate(np.array([start for start, _ in repair.masked]))
        places = [
            f"{draft.names[contig]}:{at}" for contig, at in zip(contigs, positions, strict=True)
        ]
        others = [counted(len(places) - 5, "other place")] if len(places) > 5 else []
        yield (
            f"A few markers at {listed([*places[:5], *others], 'and')} are not linked to their "
            "neighbours. They are too few or too close for a cut, and were set aside as repeats."
        )


def advise_on_reads(totals: dict[str, int]) -> Iterator[str]:
    """`totals` sums those of every progeny's tally."""
    if 2 * totals["suspicious_reads"] > totals["aligned_reads"]:
        share = totals["suspicious_reads"] / totals["aligned_reads"]
        yield (
            f"{share:.0%} of the aligned reads are suspicious. If they are long or noisy, raise "
            "--max-read-difference and --max-suspicious, or lower --min-mapping-quality."
        )
    if 2 * totals["counted_bases"] < totals["aligned_bases"]:
        share = totals["counted_bases"] / totals["aligned_bases"]
        yield f"Only {share:.0%} of the aligned bases are good enough. Lower --min-base-quality."


def _why_no_signal(cross: Cross) -> str:
    if cross.removed.get("incoherent") or len(cross.markers.places):
        return (
            "neighbouring markers are not inherited together. Give progeny of two inbred parents "
            "or of their hybrid"
        )
    return "no site segregates among them. Give progeny of parents that differ, or more reads"
