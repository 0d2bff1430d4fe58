import math
import random
from decimal import Decimal, localcontext
from importlib.util import find_spec
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spantig import _core, measure_pdr
from spantig.align import minimap2
from spantig.align.placement import Placing, place_reference
from spantig.align.segments import as_table
from spantig.evaluate.pdr import is_identical, score_pdr

from genomes import as_genome, plant, random_dna, revcomp, write_fasta
from projects import unavailable
from twins.pdr import counted_pairs, summed_by_rows, summed_score


def integral(segments, record_circles, contig_circles, threads=1):
    circles = np.array(record_circles), np.array(contig_circles)
    return _core.sum_pdr(as_table(segments), *circles, threads)[1]


def pdr(records, contigs, circular=False):
    reference, assembly = as_genome(records, circular), as_genome(contigs)
    return score_pdr(reference, assembly, place_reference(reference, assembly, Placing(), 2), 2).pdr


@st.composite
def rearrangements(draw):
    """Records cut into segments that are dropped, turned, spaced out and dealt to contigs."""
    pieces, record_circles = [], []
    for record in range(draw(st.integers(1, 2))):
        ends = np.cumsum(draw(st.lists(st.integers(1, 200), min_size=1, max_size=4))).tolist()
        pieces += [(record, a, b) for a, b in zip([0, *ends], ends, strict=False)]
        record_circles.append(ends[-1] * draw(st.booleans()))
    segments, lengths = [], [0, 0]
    for record, start, end in draw(st.permutations(pieces)):
        contig, direction = draw(st.sampled_from([0, 0, 1, None])), draw(st.sampled_from([1, -1]))
        if contig is not None:
            at = lengths[contig] + draw(st.sampled_from([0, 0, 7, 150, 20_000]))
            diagonal = at - start if direction > 0 else at + end
            segments.append((record, start, end, contig, diagonal, direction))
            lengths[contig] = at + end - start
    return segments, record_circles, [length * draw(st.booleans()) for length in lengths]


@given(rearrangements())
def test_the_integrals_agree_with_the_sum_over_all_pairs(case):
    segments, record_circles, _ = case
    size = max([1, *(end for _, _, end, *_ in segments)])
    # The sum is the midpoint rule, which errs by a little for each corner of a segment pair. Where
    # a circle folds two positions onto one place, it errs along a line, by less the further apart.
    tolerance = len(segments) ** 2 * (1 + math.log(size)) * (1 + 3 * any(record_circles))
    assert integral(*case) == pytest.approx(summed_score(*case), abs=tolerance)


def test_the_error_falls_with_the_square_of_the_size():
    for unit in (50, 400):
        segments = [
            (0, 0, unit, 0, 0, 1),
            (0, unit, 3 * unit, 0, 4 * unit, -1),
            (0, 3 * unit, 5 * unit, 0, unit, 1),
        ]
        error = integral(segments, [0], [0]) - summed_score(segments, [0], [0])
        assert abs(error) / (5 * unit) ** 2 < 2 / (5 * unit) ** 2


@pytest.mark.parametrize("gap", [0, 10**4, 10**6, 5 * 10**9])
def test_nothing_cancels_at_large_coordinates(gap):
    a, b, extra = 1000, 3000, 70_000
    start = 2**33
    first = (0, start, start + a, 0, 0, 1)
    second = (0, start + a + gap, start + a + gap + b, 0, extra, 1)
    with localcontext(prec=60):
        # The score is 1 - extra / d', and t ln t is the double integral of 1 / t.
        corners = [(0, 1), (a, -1), (b, -1), (a + b, 1)]
        logs = sum(s * (gap + extra + t) * Decimal(gap + extra + t).ln() for t, s in corners)
        expected = a * a + b * b + 2 * (a * b - extra * logs)
    assert integral([first, second], [0], [0]) == pytest.approx(float(expected), rel=1e-11)


def test_a_segment_with_two_places_takes_the_better_for_each_pair():
    left, right = (0, 0, 100, 0, 0, 1), (0, 150, 300, 1, 0, 1)
    repeat = [(0, 100, 150, 0, 0, 1), (0, 100, 150, 1, 0, 1)]
    assert integral([left, right, *repeat], [0], [0, 0]) == 300**2 - 2 * 100 * 150


@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.integers(1, 50), st.sets(st.integers(0, 3), min_size=1)),
        max_size=8,
    )
)
def test_best_worst_and_the_losses_agree_with_counting_pairs(stretches):
    segments = [
        (record, 50 * n, 50 * n + length, contig, 1000 * record, 1)
        for n, (record, length, contigs) in enumerate(stretches)
        for contig in contigs
    ]
    sums = _core.sum_pdr(as_table(segments), np.zeros(3, int), np.zeros(4, int), 1)
    assert sums[1:] == counted_pairs(stretches)


def test_two_places_in_one_contig_give_pdr_and_pdr_min():
    left, near, far = (0, 0, 100, 0, 0, 1), (0, 100, 150, 0, 0, 1), (0, 100, 150, 0, 900, 1)
    _, best, worst, *_ = _core.sum_pdr(as_table([left, near, far]), np.array([0]), np.array([0]), 1)
    assert best == 150**2
    assert 0 < worst - (integral([left, far], [0], [0]) - 50**2) < 0.03 * 50**2


@pytest.mark.parametrize("circle", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_clusters_give_what_their_pairs_give(seed, circle):
    """Groups of segments with small indels, which are moved, flipped and mixed with strays."""
    rng, segments, at = random.Random(seed), [], 0
    for group in rng.sample(range(4), 4):
        direction, start = rng.choice([1, -1]), 2**32 + group * 10**6
        bounds = sorted(rng.sample(range(start, start + 10**6), 300))
        for low, high in list(pairwise(bounds))[::direction]:
            place = at if rng.random() > 0.02 else rng.randrange(4 * 10**6)
            segments.append(
                (0, low, high, 0, place - low if direction > 0 else place + high, direction)
            )
            at += high - low + rng.randint(-3, 3)
    circles = [4 * 10**6 * circle], [0]
    # A segment with two places is summed pair by pair, even if they are the same.
    assert integral(segments, *circles, 2) == pytest.approx(
        integral(segments * 2, *circles, 2), rel=1e-11
    )


def test_the_integrals_agree_with_the_exact_sum_on_100_kb():
    segments = [
        (0, 0, 30_000, 0, 0, 1),
        (0, 30_000, 34_000, 0, 64_000, -1),
        (0, 34_000, 60_000, 0, 45_000, 1),
        (0, 60_500, 80_000, 0, -26_000, 1),
        (0, 80_000, 100_000, 0, -25_980, 1),
    ]
    assert integral(segments, [0], [0]) / 1e10 == pytest.approx(
        summed_by_rows(segments) / 1e10, abs=1e-9
    )


def test_threads_do_not_change_the_last_digit(rng):
    segments = [
        (0, 50 * i, 50 * i + 50, 0, rng.randrange(10**5, 10**6), rng.choice([1, -1]))
        for i in range(300)
    ]
    assert integral(segments, [0], [0], 1) == integral(segments, [0], [0], 4)


class TestWithAlignment:
    @pytest.fixture
    def g(self, rng):
        return random_dna(rng, 20_000)

    def test_a_perfect_assembly_scores_1(self, g):
        assert pdr([g], [g]) == pdr([g], [revcomp(g)]) == pdr([g], [g, g]) == 1
        assert pdr([g[:7000], g[7000:]], [revcomp(g[7000:]), g[:7000]]) == 1

    @pytest.mark.parametrize("at", [10_000, 10_500, 10_003, 19_700])
    def test_a_block_that_is_cut_counts_on_both_sides(self, g, at):
        assert pdr([g], [g[:at], g[at:]]) == pytest.approx((at**2 + (20_000 - at) ** 2) / 20_000**2)

    def test_missing_sequence_and_false_joins(self, g):
        assert pdr([g], [g[:12_345]]) == pytest.approx((12_345 / 20_000) ** 2)
        assert pdr([g[:10_000], g[10_000:]], [g]) == pytest.approx(0.5)

    def test_an_insertion_and_an_inversion_score_as_in_the_original_program(self, g):
        assert pdr([g], [g[:10_000] + "ACGTT" * 4 + g[10_000:]]) == pytest.approx(
            0.998627, abs=2e-6
        )
        inverted = g[:5000] + revcomp(g[5000:10_000]) + g[10_000:]
        assert pdr([g], [inverted]) == pytest.approx(0.873071, abs=1e-4)

    def test_n_is_not_genome(self, g):
        gapped = g[:5000] + "N" * 3000 + g[8000:8030] + "N" + g[8031:]
        assert pdr([gapped], [gapped]) == pdr([gapped], [g]) == 1
        assert pdr([g], [gapped]) == pytest.approx((1 - 3001 / 20_000) ** 2, abs=0.004)

    @pytest.mark.parametrize("size", [300, 1200, 20_000])
    @pytest.mark.parametrize("shift", [1, 3, 150, -2])
    def test_a_circle_scores_1_however_it_is_rotated(self, g, size, shift):
        circle = g[:size]
        turned = circle[shift:] + circle[:shift]
        assert pdr([circle], [turned], True) == pdr([circle], [revcomp(turned)], True) == 1

    @pytest.mark.parametrize("shift", [100, 1700, 9100, 10_900])
    def test_a_circle_may_be_cut_inside_a_repeat(self, rng, shift):
        circle = plant(rng, "R a R b R' c", R=3000, a=5000, b=4000, c=2500)
        assert pdr([circle], [circle[shift:] + circle[:shift]], True) == 1

    def test_a_rotated_linear_molecule_is_a_misjoin(self, g):
        assert pdr([g], [g[8000:] + g[:8000]]) < 0.85

    def test_a_satellite_is_placed_where_it_stands(self, g):
        genome = g[:5000] + g[5000:5171] * 300 + "AT" * 20_000 + g[6000:]
        assert pdr([genome], [genome]) == 1

    @pytest.fixture(params=["pyminimap2", "mappy"])
    def each_minimap2(self, request, monkeypatch):
        if not find_spec(request.param):
            unavailable(f"{request.param} is not installed")
        monkeypatch.setattr(minimap2, "find_spec", lambda name: name == request.param)

    @pytest.mark.usefixtures("each_minimap2")
    @pytest.mark.parametrize("turn", [str, revcomp])
    def test_substitutions_cost_nothing_and_indels_little(self, g, rng, turn):
        bases = list(g)
        for at in [999, 1000, *rng.sample(range(50, 19_950), 200)]:
            bases[at] = revcomp(g[at])
        mutated = "".join(bases)
        assert pdr([g], [turn(mutated)]) == 1

        shortened = mutated[:7400] + mutated[7460:]
        true = [(0, 0, 7400, 0, 0, 1), (0, 7460, 20_000, 0, -60, 1)]
        assert pdr([g], [turn(shortened)]) == pytest.approx(
            integral(true, [0], [0]) / 4e8, abs=1e-5
        )

        noisy = "".join(rng.choices([b, "", b + "A"], [96, 2, 2])[0] for b in g)
        assert 0.985 < pdr([g], [turn(noisy)]) < 1


def test_identity_allows_rotation_only_on_a_circle(rng):
    a, b = random_dna(rng, 50), random_dna(rng, 60)
    turned = as_genome([revcomp(b), a[9:] + a[:9]])
    assert is_identical(as_genome([a, b], circular=True), turned)
    assert not is_identical(as_genome([a, b]), turned)
    assert not is_identical(as_genome([a, a]), as_genome([a, a[::-1]]))


def test_an_unrelated_assembly_scores_0_with_a_warning(tmp_path, rng, caplog):
    files = [write_fasta(tmp_path / name, [random_dna(rng, 3000)]) for name in "ab"]
    assert measure_pdr(*files, tmp_path / "out").pdr == 0
    assert "PDR is 0" in caplog.text
