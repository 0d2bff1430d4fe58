"""The kernels of read correction against plain edit distance."""

import random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import _core
from spantig.consensus.drafting import spell
from spantig.tiles.settings import Settings

from genomes import as_reads, plant, random_dna, revcomp
from noise import mixed, with_errors

SEEDS = st.integers(0, 2**32)


def distances(text, read):
    """The edit distance of a text from each prefix of a read."""
    row = np.arange(len(read) + 1)
    steps, letters = row.copy(), np.array(list(read))
    for letter in text:
        entering = np.append(row[0] + 1, np.minimum(row[1:] + 1, row[:-1] + (letters != letter)))
        row = np.minimum.accumulate(entering - steps) + steps
    return row


def packed(text):
    return np.frombuffer(text.encode(), np.uint8)


@given(
    SEEDS, st.integers(1, 300), st.sampled_from([0, 0.03, 0.15]), st.sampled_from(["ACGT", "AC"])
)
def test_differences_are_as_few_as_can_be_and_give_the_read(seed, length, rate, letters):
    rng = random.Random(seed)
    text = "".join(rng.choices(letters, k=length))
    read = with_errors(rng, text, *mixed(rate)) + "N"
    found = _core.find_differences(packed(text), packed(read)).tolist()
    assert sum(max(b - a, d - c) for a, b, c, d in found) == distances(text, read).min()
    for start, end, read_start, read_end in reversed(found):
        text = text[:start] + read[read_start:read_end] + text[end:]
    assert read.startswith(text)


def test_a_gap_stands_at_the_start_of_its_homopolymer_or_tandem_repeat():
    found = _core.find_differences(
        packed("GTCAAAAGTCGCATATATGCC"), packed("GTCAAAGTCGCATATATATGCC")
    )
    assert found.tolist() == [[3, 4, 3, 3], [12, 12, 11, 13]]


@settings(max_examples=60)
@given(SEEDS, st.sampled_from([0, 0.02, 0.1]), st.booleans())
def test_a_read_takes_its_own_path_through_a_repeat_with_the_fewest_edits(seed, rate, turned):
    rng = random.Random(seed)
    genome = plant(rng, "a R b R' c R d", R=500, a=700, b=600, c=650, d=700)
    chosen, whole = Settings(rate, 1200, 100_000), as_reads([genome])
    tiling = chosen.new_tiling()
    tiling.grow(whole.core, np.arange(1), chosen.for_corrected, 1)
    assert tiling.describe()[0][::2, 0].sum() < len(genome) - 400

    source = genome[rng.randrange(400) : -rng.randrange(1, 400)]
    source = revcomp(source) if turned else source
    read = with_errors(rng, source, *mixed(rate))
    reads = as_reads([read])
    tiling.thread(reads.core, chosen.for_raw, 1)
    draft = _core.Draft(tiling, reads.core)
    spelt = spell(_core.PhasedReads(draft), 1, min_tokens=1)[0].decode()
    assert spelt in genome + revcomp(genome)
    assert abs(len(spelt) - len(source)) <= 2 * chosen.tile
    # An alignment is fixed where its seed starts it, which can cost edits. Of 11,500 reads at 10%
    # errors, 22 had one more than the fewest and one had three, but none with that seed masked.
    assert tiling.describe_walks()[0, 2] <= distances(source, read)[-1] + 2


def test_a_chimera_has_a_walk_for_each_part(rng):
    genome, chosen = as_reads([random_dna(rng, 9000)]).in_memory(), Settings(0.02, 2000, 100_000)
    tiling, text = chosen.new_tiling(), genome[0].decode()
    tiling.add_apart(genome.bases, genome.offsets, np.zeros(1, bool))
    reads = as_reads([text[500:1500] + revcomp(text[6000:7500]) + random_dna(rng, 600)])
    tiling.thread(reads.core, chosen.for_raw, 1)
    _, length, _, diverging_ends = tiling.describe_walks().T
    assert (np.abs(length - [1000, 1500]) <= 2 * chosen.tile).all()
    assert diverging_ends.tolist() == [1, 2]
