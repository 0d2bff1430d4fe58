"""The wrong bases of contigs, found by edit distance to their true genome."""

import re
from typing import NamedTuple

import edlib

from spantig.base.dna import reverse_complement
from spantig.formats.sequences import read_genome

PIECE, MARGIN, PROBE, SLACK = 20_000, 100, 24, 1500


class Wrong(NamedTuple):
    contig: str
    position: int
    bases: int


def wrong_bases(assembly, truth):
    """Each is a substitution or an indel. A piece that is nowhere in the truth is wrong whole."""
    contigs = read_genome(assembly)
    laps = (own + (own * 2)[: PIECE + SLACK] for own in read_genome(truth))
    text = (b"N" * SLACK).join(laps)
    text += b"N" * SLACK + reverse_complement(text)
    found, expected = [], 0
    for name, contig, circular in zip(contigs.names, contigs, contigs.circular, strict=True):
        margin = MARGIN * bool(circular)
        padded = contig[len(contig) - margin :] + contig + contig[:margin]
        for start in range(0, len(contig), PIECE):
            low, end = max(-margin, start - MARGIN), min(len(contig), start + PIECE)
            piece = padded[margin + low : margin + end + MARGIN]
            expected, edits = _edits(piece, text, expected)
            found += [Wrong(name, low + at, n) for at, n in edits if start <= low + at < end]
            expected += end - low - MARGIN
    return found


def _edits(piece, text, expected):
    """Where the piece lies in the text, and the offset and size of each of its edits."""
    if text.startswith(piece, expected):
        return expected, []
    offsets = range(0, len(piece) - PROBE, max(1, len(piece) // 7))
    places = {
        (match.start() - at) // 500 * 500
        for at in offsets
        for match in re.finditer(piece[at : at + PROBE], text)
    }
    fits = []
    for place in sorted(places, key=lambda place: abs(place - expected))[:12]:
        low = max(0, place - SLACK)
        window = text[low : place + len(piece) + SLACK]
        limit = min((fit["editDistance"] for fit, _ in fits), default=len(piece) // 4)
        if (fit := edlib.align(piece, window, "HW", "path", limit))["editDistance"] >= 0:
            fits.append((fit, low))
    if not fits:
        return expected, [(len(piece) // 2, len(piece))]
    fit, low = min(fits, key=lambda one: one[0]["editDistance"])
    at, edits = 0, []
    for count, kind in re.findall(r"(\d+)(\D)", fit["cigar"]):
        edits += [(at, int(count))] * (kind != "=")
        at += int(count) * (kind != "D")
    return low + fit["locations"][0][0], edits


def count(errors):
    return sum(one.bases for one in errors)


def in_doubt(errors, folder):
    """Those that lie in a place of doubtful.bed."""
    rows = [line.split("\t") for line in (folder / "doubtful.bed").read_text().splitlines()]
    return [
        one
        for one in errors
        if any(row[0] == one.contig and int(row[1]) <= one.position <= int(row[2]) for row in rows)
    ]


def draw_motifs(rng):
    """One to four that no code has seen, as options of the simulator."""
    motifs = []
    for _ in range(rng.randint(1, 4)):
        motif = rng.choices("ACGT", k=rng.choice([4, 4, 5, 6]))
        at = rng.randrange(len(motif))
        if len(motif) > 4:
            motif[rng.choice([n for n in range(len(motif)) if n != at])] = rng.choice("NWRYS")
        called = [*motif[:at], rng.choice(sorted(set("ACGT") - {motif[at]})), *motif[at + 1 :]]
        motifs.append(f"{''.join(motif)}:{''.join(called)}:{rng.uniform(0.2, 0.8):.2f}")
    return motifs
