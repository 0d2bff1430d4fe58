"""A contig that another holds is a form of that replicon, and no molecule of its own.

It may be an excised prophage, or the other strain's copy if phasing took a replicon for a repeat.
"""

import numpy as np

from spantig import _core
from spantig.assemble.contigs import Contig, connected_components
from spantig.assemble.editing import with_pieces
from spantig.assemble.engine import Assembly
from spantig.assemble.thresholds import (
    MAX_HOSTS,
    MAX_UNSIFTED_CONTIG,
    MIN_CONTAINED_SHARE,
    SIFTING_BAITS,
)
from spantig.base.arrays import Flags
from spantig.check.mapping import map_reads
from spantig.check.thresholds import MIN_ALIGNMENT
from spantig.formats.records import Sequences
from spantig.sample.recruiting import recruit, spaced_baits
from spantig.tiles.settings import Settings
from spantig.tiles.thresholds import VERY_NOISY_RATE


def without_near_copies(assembly: Assembly, settings: Settings, threads: int) -> Assembly:
    # Of two that are about as long, the deeper one stays.
    ranked = sorted(assembly.contigs, key=lambda c: -len(c.sequence) * c.depth**0.05)
    # A circle shorter than an overlap is the unit of a tandem repeat.
    spare = {c.name for c in ranked[1:] if c.circular and len(c.sequence) < settings.overlap}
    # A loose scrap that is too short to map is what a cut left of a chimera.
    spare |= {c.name for c in ranked[1:] if not c.is_linked and len(c.sequence) < MIN_ALIGNMENT}
    spare |= _junk(assembly) - {ranked[0].name}
    may_hold = _may_hold(ranked, threads)
    for number, host in enumerate(ranked[:MAX_HOSTS]):
        alone = [
            c
            for n, c in enumerate(ranked)
            if n > number and may_hold[number, n] and not c.is_linked
        ]
        if alone and host.name not in spare:
            # A circle starts anywhere, so only twice round does it map in one piece.
            texts = Sequences.of([c.sequence * (1 + c.circular) for c in alone])
            mapping = map_reads([host.sequence], [host.circular], texts, settings, threads)
            own, longest = mapping.alignments, np.zeros(len(alone), np.int64)
            np.maximum.at(longest, own.read, own.read_end - own.read_start)
            is_held = mapping.mapped >= MIN_CONTAINED_SHARE * texts.lengths
            is_held |= longest >= MIN_CONTAINED_SHARE * np.array([len(c.sequence) for c in alone])
            spare.update(contig.name for contig, own in zip(alone, is_held, strict=True) if own)
    return with_pieces(assembly, {name: [] for name in spare}) if spare else assembly


def _may_hold(ranked: list[Contig], threads: int) -> Flags:
    """For each host and each contig. Mapping a chromosome to one that lacks it takes long."""
    found = np.ones((MAX_HOSTS, len(ranked)), bool)
    if long := [n for n, c in enumerate(ranked) if n and len(c.sequence) > MAX_UNSIFTED_CONTIG]:
        baits = [
            bait for n in long for bait in spaced_baits(ranked[n].sequence, SIFTING_BAITS, 1000)
        ]
        hosts = Sequences.of([contig.sequence for contig in ranked[:MAX_HOSTS]])
        held = np.zeros((MAX_HOSTS, len(long)))
        for bait, own in enumerate(recruit(hosts, baits, 2 * VERY_NOISY_RATE, threads)):
            held[own, bait // SIFTING_BAITS] += 1
        found[:, long] = 2 * held > SIFTING_BAITS
    return found


def _junk(assembly: Assembly) -> set[str]:
    """The components that are only short units repeated, from reads too noisy to screen."""
    return {
        contig.name
        for component in connected_components(assembly.contigs, assembly.links)
        if all(_core.is_low_complexity(np.frombuffer(c.sequence, np.uint8)) for c in component)
        for contig in component
    }
