"""The core's searches for blocks, against plain twins and minimap2."""

import random

import edlib
import numpy as np
import pytest

from spantig import _core
from spantig.align.blocks import cut_blocks
from spantig.align.inexact import align_closely
from spantig.align.placement import Placing, place_reference
from spantig.evaluate.pdr import score_pdr

from genomes import as_genome, random_dna, revcomp


def edited(rng, text, spacing):
    """Edits lie apart, so that no two indels count as one."""
    for at in range(len(text) - 20, 20, -spacing):
        size = rng.choice([1, 1, 1, 3])
        new, lost = rng.choice([(revcomp(text[at]), 1), ("", size), (random_dna(rng, size), 0)])
        text = text[:at] + new + text[at + lost :]
    return text


def close_parts(record, contigs, size=1000):
    reference = as_genome([record])
    return align_closely(reference, as_genome(contigs), cut_blocks(reference, size), 2).tolist()


@pytest.mark.parametrize("seed", range(20))
def test_a_block_goes_to_its_best_copy_with_the_fewest_edits(seed):
    rng = random.Random(seed)
    block, turn = random_dna(rng, 1000), rng.choice([str, revcomp])
    copy = edited(rng, block, rng.randint(60, 900))
    contigs = [edited(rng, copy, 170), turn(random_dna(rng, 50) + copy + random_dna(rng, 50))]
    parts = close_parts(block, contigs)
    assert {part[5] for part in parts} == {1}
    assert (parts[0][3], parts[-1][4]) == (0, 1000)

    edits, last_diagonal = 0, parts[0][6]
    for *_, start, end, contig, diagonal, direction in parts:
        low, high = sorted((diagonal + direction * start, diagonal + direction * end))
        pairs = zip(block[start:end], turn(contigs[contig][low:high]), strict=True)
        edits += sum(a != b for a, b in pairs) + abs(diagonal - last_diagonal)
        last_diagonal = diagonal
    # Joining the pieces of an indel may give up chance matches.
    assert 0 <= edits - edlib.align(block, copy)["editDistance"] <= 0.25 * edits


def test_ties_and_the_ends_of_contigs_are_settled_in_the_core(rng):
    block = random_dna(rng, 1000)
    copy = edited(rng, block, 200)
    for contigs in ([copy, revcomp(copy)], [copy[:430], revcomp(copy[430:])]):
        assert {part[5] for part in close_parts(block, contigs)} == {0, 1}


def test_what_needs_gap_penalties_is_left_to_minimap2(rng):
    block = random_dna(rng, 1000)
    assert not close_parts(block, [block[:500] + random_dna(rng, 40) + block[500:]])
    assert not close_parts(block, [block[:500] + revcomp(block[500:])])
    assert not close_parts(block, [block[:500]])
    assert not close_parts(block, [edited(rng, block, 10)])
    # Nor does a poorer copy stand in for a place with a long indel.
    assert not close_parts(block, [block[:500] + block[530:], edited(rng, block, 50)])


@pytest.mark.parametrize("spacing", [15, 60, 400])
def test_a_rearranged_draft_scores_as_through_minimap2(rng, spacing):
    unit = random_dna(rng, 2500)
    copies = unit, revcomp(edited(rng, unit, 23)), edited(rng, unit, 37), ""
    genome = "".join(random_dna(rng, 8000) + copy for copy in copies)
    draft = genome[:6200] + revcomp(genome[6200:14_300]) + genome[14_500:]
    draft = edited(rng, draft, spacing)
    reference, assembly = as_genome([genome]), as_genome([draft[:25_100], revcomp(draft[25_400:])])
    ours, theirs = (
        score_pdr(reference, assembly, place_reference(reference, assembly, placing, 1), 1).pdr
        for placing in (Placing(), Placing(aligner="minimap2"))
    )
    assert ours == pytest.approx(theirs, rel=1e-3)


def test_likely_targets_hold_each_copy_and_little_else(rng):
    query = random_dna(rng, 600)
    copy, flank = edited(rng, query, 25), random_dna(rng, 5000)
    contigs = [flank + copy + flank, flank, revcomp(copy)[:100] + "N" + flank + query[:30] + flank]
    assembly = as_genome(contigs)
    queries = f"ACGT{'N' * 3}{query}".encode()
    sections = _core.find_likely_targets(queries, assembly.bases, assembly.offsets, 2)
    assert sections[:, 0].tolist() == [0, 2]
    copies = np.array([[5000, 5000 + len(copy)], [0, 100]])
    margins = (sections[:, 1:] - copies) * [-1, 1]
    assert ((margins >= 0) & (margins < 500)).all()
