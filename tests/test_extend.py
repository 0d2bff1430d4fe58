"""`extend` on small genomes whose answer is known."""

import csv
import json
import random
import shutil
from functools import reduce
from pathlib import Path

import pytest

from spantig import InputError, PairLibrary, UsageError, extend_seeds
from spantig.stages import extend as stage
from spantig.stages.extension_metrics import measure_extensions
from spantig.stats.likelihood import RULED_OUT

from genomes import plant, random_dna, read_fasta, revcomp, write_fasta
from mates import draw_pairs, substitute, write_library


def table(path):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def arguments_for(library):
    return ["--pairs" if library.second else "--interleaved", *library.files]


@pytest.fixture
def grow(tmp_path, monkeypatch):
    """Gives the sequences and the rows of ends.tsv. The figure would take most of the time."""
    monkeypatch.setattr(stage, "draw_growth", lambda steps: b"")

    def run(seeds, *libraries, **options):
        files = [write_library(tmp_path / f"l{n}", pairs) for n, pairs in enumerate(libraries)]
        path, output = write_fasta(tmp_path / "seeds.fa", seeds), tmp_path / "out"
        extend_seeds(path, output, libraries=files, **{"threads": 1, **options})
        return list(read_fasta(output / "assembly.fasta").values()), table(output / "ends.tsv")

    return run


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """A genome with short repeats, its seeds' file and a library."""
    rng, folder = random.Random(2), tmp_path_factory.mktemp("plain")
    genome = plant(rng, "a R b R' c R d", a=2000, b=1500, c=1500, d=2000, R=150)
    pairs = draw_pairs(rng, genome, 400, 40, 40, errors=0.01)
    seeds = write_fasta(folder / "seeds.fa", [genome[500:1000], random_dna(rng, 500)])
    return genome, seeds, pairs, write_library(folder / "a", pairs)


def test_the_command_grows_a_seed_and_accounts_for_it(spantig_command, plain, tmp_path):
    genome, seeds, _, library = plain
    status, out, err = spantig_command(
        "extend", seeds, *arguments_for(library), "--max-length", 6000, "-o", tmp_path
    )
    assert (status, err) == (0, "")
    assert "Extended: 1 of 2 seeds, by 5,500 bases" in out
    unmatched = list(read_fasta(seeds).values())[1]
    assert read_fasta(tmp_path / "assembly.fasta") == {"r0": genome[500:6500], "r1": unmatched}

    steps = table(tmp_path / "steps.tsv")
    own = [row for row in steps if row["seed"] == "r0"]
    assert [row["start"] for row in own[1:]] == [row["end"] for row in own[:-1]]
    assert (own[-1]["end"], own[-1]["stop"]) == ("6000", "max_length")
    assert min(float(row["margin"]) for row in own[1:]) > 7
    assert (steps[-1]["seed"], steps[-1]["stop"]) == ("r1", "seed_unmatched")
    assert "no read matches" in table(tmp_path / "ends.tsv")[1]["explanation"]

    [learned] = json.loads((tmp_path / "summary.json").read_text())["libraries"]
    assert learned["orientation"] == "inward"
    assert (learned["insert_size"], learned["insert_sd"]) == pytest.approx((400, 40), abs=6)
    assert "seed_unmatched" in (tmp_path / "growth.svg").read_text()


def test_threads_and_interleaving_change_nothing(plain, tmp_path):
    _, seeds, pairs, library = plain
    woven = write_library(tmp_path / "woven", pairs, interleaved=True)
    for name, own, threads in (("one", library, 1), ("three", woven, 3)):
        extend_seeds(seeds, tmp_path / name, libraries=[own], direction="both", threads=threads)
    for name in stage.FILES:
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / "three" / name).read_bytes()


@pytest.mark.parametrize(
    ("direction", "start", "end"),
    [("right", 3000, 6000), ("left", 500, 3500), ("both", 1750, 4750)],
)
def test_directions(grow, plain, direction, start, end):
    genome, _, pairs, _ = plain
    found, _ = grow([genome[3000:3500]], pairs, direction=direction, max_length=3000)
    assert found == [genome[start:end]]


def test_seeds_that_are_short_long_or_wrong_at_the_tip(grow, plain):
    genome, _, pairs, _ = plain
    flawed = substitute(genome[500:1000], 495)
    seeds = [genome[500:560], genome[500:4000], flawed, "ACGT", "N" * 100]
    found, ends = grow(seeds, pairs, max_length=3000)
    assert found == [genome[500:3500], seeds[1], flawed + genome[1000:3500], *seeds[3:]]
    assert [end["stop"] for end in ends] == 3 * ["max_length"] + 2 * ["seed_unmatched"]


def test_growth_stops_where_the_molecule_does(grow, plain):
    genome, _, pairs, _ = plain
    [found], ends = grow([genome[3000:3500]], pairs, direction="both")
    assert found in genome
    assert len(found) > len(genome) - 100
    assert {end["stop"] for end in ends} == {"end_of_molecule"}


@pytest.mark.parametrize("seed", range(3))
def test_long_inserts_cross_a_repeat_at_which_short_ones_tie(grow, seed):
    rng = random.Random(seed)
    molecules = plant(rng, "a R b | c R d", a=4000, b=4000, c=4000, d=4000, R=1200)
    near = draw_pairs(rng, molecules, 350, 35, errors=0.005)
    far = draw_pairs(rng, molecules, 2500, 250, 10, errors=0.005, outward=seed == 1)
    seeds = [molecule[500:1000] for molecule in molecules]

    found, ends = grow(seeds, near, max_length=7000)
    assert [end["stop"] for end in ends] == ["tie", "tie"]
    for own, molecule in zip(found, molecules, strict=True):
        assert molecule[500:].startswith(own.upper())
        assert 4500 < len(own) < 4710
    found, _ = grow(seeds, near, far, max_length=7000)
    assert found == [molecule[500:7500] for molecule in molecules]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("variants", [(), (700, 1400, 1900)])
def test_errors_in_deep_reads_choose_no_copy_s_exit(grow, seed, variants):
    """Each exit pays for its own reads' errors, and the difference once passed for a lead."""
    rng = random.Random(seed)
    repeat = random_dna(rng, 2000)
    copies = repeat, reduce(substitute, variants, repeat)
    molecules = [random_dna(rng, 2500) + copy + random_dna(rng, 2500) for copy in copies]
    pairs = draw_pairs(rng, molecules, 400, 40, 150, length=100, errors=0.005)
    found, ends = grow([molecule[1500:2000] for molecule in molecules], pairs, max_length=4500)
    assert [end["stop"] for end in ends] == ["tie", "tie"]
    for own, molecule in zip(found, molecules, strict=True):
        assert 1500 < len(own) < 3050
        assert all(a.islower() or a == b for a, b in zip(own, molecule[1500:], strict=False))


def family(rng):
    """Eight copies of a repeat near their molecules' starts. Each has variants of its own, between
    which all agree for longer than a short insert."""
    repeat, molecules = random_dna(rng, 2800), []
    for number in range(8):
        copy = repeat
        for site in range(450, 2800, 470):
            copy = substitute(copy, site + 3 * number)
        molecules.append(random_dna(rng, 700) + copy + random_dna(rng, 6500))
    return molecules


def test_a_repeat_just_after_a_short_seed_is_crossed_from_its_far_side(grow, rng):
    molecules = family(rng)
    near = draw_pairs(rng, molecules, 250, 25, 40)
    far = draw_pairs(rng, molecules, 5000, 400, 20, outward=True)
    far += [
        [one[0], other[1]] for one, other in zip(far[::50], far[::-50], strict=True)
    ]  # chimeras
    found, _ = grow([molecule[:500] for molecule in molecules[:2]], near, far, max_length=7000)
    assert found == [molecule[:7000] for molecule in molecules[:2]]


def test_no_far_side_is_taken_that_no_pair_links_to_the_seed(grow, rng):
    molecules = plant(rng, "a R b | c R d", a=700, b=5000, c=700, d=5000, R=3500)
    near, far = (draw_pairs(rng, molecules, size, size / 10, 30) for size in (250, 2000))
    [found], [end] = grow([molecules[0][:500]], near, far)
    assert molecules[0].startswith(found.upper())
    assert (4000 < len(found) < 4210, end["stop"]) == (True, "tie")


def test_a_seed_of_one_read_keeps_to_its_copy_of_short_repeats(grow, rng):
    """K-mers join the copies, and no mate is there yet to tell them apart."""
    first, second = random_dna(rng, 35), random_dna(rng, 35)
    genome = "".join(
        random_dna(rng, 700) + first + random_dna(rng, 20) + second for _ in range(6)
    ) + random_dna(rng, 1000)
    starts = range(615, 4000, 790)
    seeds = [genome[start : start + 75] for start in starts]
    found, _ = grow(seeds, draw_pairs(rng, genome, 500, 40, 60), max_length=600)
    assert [own.upper() for own in found] == [genome[start : start + 600] for start in starts]


def test_a_variant_out_of_reach_is_marked_and_sanger_pairs_settle_it(grow, rng):
    repeat = random_dna(rng, 1600)
    # The copies end alike, so that the paths through the variant join again.
    molecules = [random_dna(rng, 5000) + copy for copy in (repeat, substitute(repeat, 900))]
    near = draw_pairs(rng, molecules, 300, 30, 40)
    seeds = [molecule[1000:1500] for molecule in molecules]
    found, ends = grow(seeds, near, max_length=5400)
    assert [own[4900].islower() and own[:4600].isupper() for own in found] == [True, True]
    assert all(0 < int(end["tied_bases"]) < 400 for end in ends)

    sanger = draw_pairs(rng, molecules, 2200, 300, 25, length=600, errors=0.001)
    found, _ = grow(seeds, near, sanger, max_length=5400)
    assert found == [molecule[1000:6400] for molecule in molecules]


def test_a_tandem_repeat_of_unlike_units_is_crossed(grow, rng):
    unit = random_dna(rng, 40)
    units = [substitute(unit, rng.randrange(40)) for _ in range(10)]
    genome = random_dna(rng, 2000) + "".join(units) + random_dna(rng, 2000)
    pairs = draw_pairs(rng, genome, 400, 40, 80, length=100, errors=0.005)
    [found], _ = grow([genome[500:1000]], pairs, max_length=3000)
    assert found.upper() == genome[500:3500]


@pytest.mark.parametrize(("period", "units"), [(54, 4), (36, 5), (20, 7), (90, 2)])
def test_identical_units_are_counted_by_the_pairs_that_span_them(
    grow, rng, tmp_path, period, units
):
    """A wrong count shifts each spanning insert by a period, so the margin grows as its square.

    Over eight seeds a case, it was 29 to 70 times (period / SD) squared. For units of 20 bases
    that is 5 to 11, on both sides of a tie, so their right count may be marked as tied.
    """
    genome = random_dna(rng, 2000) + random_dna(rng, period) * units + random_dna(rng, 2000)
    pairs = draw_pairs(rng, genome, 500, 50, 150)
    [found], _ = grow([genome[500:1000]], pairs, max_length=3000)
    assert found.upper() == genome[500:3500]
    [step] = (
        row
        for row in table(tmp_path / "out/steps.tsv")
        if int(row["start"]) <= 1550 < int(row["end"])
    )
    margin = float(step["margin"])
    assert 20 < margin / (period / 50) ** 2 < 100
    assert found.isupper() == (margin > RULED_OUT)


def test_units_in_a_duplication_are_counted_with_both_copies_and_marked(grow, rng):
    repeat = random_dna(rng, 2300) + random_dna(rng, 36) * 6 + random_dna(rng, 2300)
    molecules = [random_dna(rng, 6000) + repeat for _ in range(2)]
    [found], _ = grow([molecules[0][5000:5500]], draw_pairs(rng, molecules, 500, 50, 80))
    assert found.upper()[:5000] == molecules[0][5000:10_000]
    assert found[3400:3450].islower()


def test_a_count_of_units_that_no_pair_can_settle_is_marked(grow, rng):
    genome = random_dna(rng, 3000) + random_dna(rng, 12) * 15 + random_dna(rng, 3000)
    [found], _ = grow([genome[500:1000]], draw_pairs(rng, genome, 1000, 200, 40), max_length=4000)
    assert found[2550:2600].islower()
    assert found[:2200].isupper()
    assert found[-500:] in genome


def test_growth_that_never_leaves_a_repeat_stops_at_its_first_close_call(grow, rng):
    repeat = random_dna(rng, 3000)
    copies = repeat, substitute(substitute(repeat, 900), 2000)
    molecules = [random_dna(rng, 3000) + copy for copy in copies]
    seeds = [molecule[1000:1500] for molecule in molecules]
    found, ends = grow(seeds, draw_pairs(rng, molecules, 300, 30, 40), max_length=5000)
    assert [end["stop"] for end in ends] == ["tie", "tie"]
    for own, molecule in zip(found, molecules, strict=True):
        assert 2700 < len(own) <= 2900
        assert molecule[1000:].startswith(own)


def test_a_seed_in_a_repeat_takes_no_copy_s_exit(grow, rng):
    genome = plant(rng, "a R b R c R d", a=3000, b=3000, c=3000, d=3000, R=1500)
    [found], [end] = grow([genome[3100:3600]], draw_pairs(rng, genome, 350, 35, 40))
    assert genome[3100:4503].startswith(found)
    assert (len(found) > 1200, end["stop"]) == (True, "repeated_seed")


def test_a_circle_is_gone_round_once(grow, rng):
    circle = random_dna(rng, 4000)
    [found], [end] = grow([circle[:500]], draw_pairs(rng, circle, 350, 35, circular=True))
    assert (found, end["stop"]) == (circle, "loop")


def test_a_gap_in_the_reads_is_not_called_the_end_of_the_molecule(grow, rng):
    genome = random_dna(rng, 6000)
    lost = [genome[3000:3012], revcomp(genome[3000:3012])]
    pairs = [
        pair
        for pair in draw_pairs(rng, genome, 400, 40, 40)
        if not any(word in read for word in lost for read in pair)
    ]
    [found], [end] = grow([genome[500:1000]], pairs)
    assert genome[500:].startswith(found)
    assert (2450 < len(found) < 2512, end["stop"]) == (True, "no_reads")


def test_the_contigs_of_a_draft_stop_inside_each_other(grow, rng):
    genome = plant(rng, "a R b R c", a=4000, b=4000, c=4000, R=200)
    contigs = [genome[:4000], revcomp(genome[4200:8200]), genome[8400:]]
    found, ends = grow(contigs, draw_pairs(rng, genome, 450, 45, 40), direction="both")
    assert [own in genome or revcomp(own) in genome for own in found] == [True] * 3
    met = [end for end in ends if end["stop"] == "other_seed"]
    assert [end["explanation"][-2:] for end in met] == ["r1", "r0", "r2", "r1"]
    assert all(800 < int(end["added_bases"]) < 2000 for end in met)


def test_mates_out_of_step_are_refused_by_name(spantig_command, plain, tmp_path):
    _, seeds, _, library = plain
    lines = Path(library.second).read_text().splitlines(keepends=True)
    (tmp_path / "b.fq").write_text("".join(lines[:40] + lines[44:]))
    status, _, err = spantig_command(
        "extend", seeds, "--pairs", library.first, tmp_path / "b.fq", "-o", tmp_path / "out"
    )
    assert status == 2
    assert "pair 11 is made of 'p10/1' and 'p11/2'" in err
    assert not (tmp_path / "out").exists()


def test_reads_that_are_not_mates_teach_no_inserts(plain, rng, tmp_path, caplog):
    _, seeds, pairs, library = plain
    strangers = write_library(tmp_path / "a", [[p[0], rng.choice(pairs)[1]] for p in pairs[:10]])
    with pytest.raises(InputError, match="give --insert-size"):
        extend_seeds(seeds, tmp_path / "out", libraries=[strangers])
    result = extend_seeds(seeds, tmp_path / "out", libraries=[library, strangers], max_length=900)
    assert [own.orientation for own in result.libraries] == ["inward", None]
    assert result.added_bases == 400


def test_wrong_usage(spantig_command, plain, tmp_path):
    _, seeds, _, library = plain
    status, _, err = spantig_command("extend", seeds, "--insert-size", 300, *arguments_for(library))
    assert (status, "Put it after that library" in err) == (2, True)
    with pytest.raises(UsageError, match="--pairs R1 R2"):
        extend_seeds(seeds, tmp_path, libraries=[])
    with pytest.raises(UsageError, match="--max-length"):
        extend_seeds(seeds, tmp_path, libraries=[PairLibrary("a", "b")], max_length=0)


@pytest.mark.parametrize("nucmer", [None, {}], ids=["with NUCmer", "without"])
def test_the_wrong_copy_of_a_repeat_shows_in_the_edit_distance(rng, tmp_path, nucmer):
    repeat = random_dna(rng, 2000)
    copies = repeat, substitute(substitute(repeat, 700), 1400)
    ends = [random_dna(rng, 3000) + copy for copy in copies]
    contigs = [ends[0][:3000] + copies[1], ends[1][:4000]]
    [found] = measure_extensions(
        write_fasta(tmp_path / "ends.fa", ends),
        {"ours": write_fasta(tmp_path / "contigs.fa", contigs)},
        tmp_path / "out",
        nucmer=nucmer,
    )
    rows = table(tmp_path / "out/contigs.tsv")
    assert [(row["own_end"], row["edit_distance"]) for row in rows] == [("r0", "2"), ("r1", "0")]
    assert (found.exact_contigs, found.max_edit_distance) == (1, 2)
    ran = nucmer is None and shutil.which("nucmer")
    assert (found.percent_aligned, found.percent_covered) == ((100, 90) if ran else (None, None))
