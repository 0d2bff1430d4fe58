"""The compiled scores of an extension, against their plain twins."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spantig import _core
from spantig.extend.calibration import calibrate
from spantig.extend.model import build_model
from spantig.pairs.indexing import index_pairs

from genomes import plant, random_dna
from mates import draw_pairs, write_library
from twins import extension as twin


def model_of(tmp_path, pairs):
    libraries = [write_library(tmp_path / "a", pairs)]
    index = index_pairs(libraries, 1)
    inserts = calibrate(index, libraries)
    return build_model(index, inserts), inserts[0]


@given(st.lists(st.floats(0, 50), max_size=12), st.floats(0, 20))
def test_the_emptiest_stretch_is_the_best_of_all(marks, rest):
    marks.sort()
    total = max(marks, default=0) + rest
    found = _core.emptiest_stretch(np.array(marks, float), total)
    assert found == pytest.approx(twin.emptiest_stretch(marks, total), abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_a_walk_finds_each_mate_that_ends_on_it(tmp_path, seed):
    rng = random.Random(seed)
    genome = random_dna(rng, 4000)
    pairs = draw_pairs(rng, genome, 400, 40, 40, circular=True)
    model, inserts = model_of(tmp_path, pairs)
    known = rng.randint(1000, 2000)
    end = _core.GrowingEnd(model.core, genome[:known].encode())
    for _ in range(3):
        [step] = end.extensions(120, 4, 30)
        added = genome[known : known + 120]
        count = twin.mates_ending_in(
            pairs, genome[:known], added, inserts.shortest, inserts.longest
        )
        assert (step.bases.decode(), step.mates.found[-1]) == (added, count)
        assert step.mates.expected[-1] == pytest.approx(120 * 40 / 150, rel=0.1)
        assert abs(step.cost) < 10  # the pairs that lie whole on the seed are not missed
        end, known = end.grown(step), known + 120


def test_a_repeat_gives_both_ways_out_and_the_pairs_choose(rng, tmp_path):
    genome = plant(rng, "a R b R c", a=2000, b=2000, c=2000, R=330)
    model, _ = model_of(tmp_path, draw_pairs(rng, genome, 400, 40, 60))
    steps = _core.GrowingEnd(model.core, genome[:2300].encode()).extensions(100, 4, 30)
    assert steps[0].bases.decode() == genome[2300:2400]
    assert steps[0].unitigs > 1
    assert min([steps[0].margin, *(other.cost - steps[0].cost for other in steps[1:])]) > 7
