"""What an audit finds, and what it leaves alone."""

import random
from dataclasses import replace

import pytest
from auditing import audited, sequenced
from planting import KINDS, Planter, judge

from spantig import measure_pdr
from spantig.audit.auditing import audit
from spantig.formats.records import Reads
from spantig.formats.sequences import read_genome

from genomes import as_genome, plant, random_dna, revcomp
from samples import draw_sample

NAMED = {
    "substitution": "bases",
    "duplication": "expansion",
    "element": "insertion",
    "relocation": "false_join",
    "inverted repeat": "inversion",
    "direct repeat": "false_join",
    "cut and swapped": "inversion",
    "short seam": "short_seam",
    "left open": "open_circle",
    "lost": "missing",
    "spare piece": "spare",
    "foreign contig": "spare",
}


@pytest.fixture(scope="module")
def isolate(tmp_path_factory):
    rng, folder = random.Random(1), tmp_path_factory.mktemp("isolate")
    sizes = dict.fromkeys("abcdef", 7000) | {"R": 900, "S": 700, "U": 300, "p": 4000, "q": 2600}
    replicons = plant(rng, "a R b S c U U U U d R e S' f | p | q", **sizes)
    return replicons, sequenced(folder, replicons, coverage=30, gradient=2, motif=["GATC:GGTC:0.4"])


@pytest.mark.parametrize("first", range(8))
def test_each_kind_of_fault_is_found_in_place_and_mended(tmp_path, isolate, first):
    (replicons, reads), kinds = isolate, KINDS[first::8]
    planter = Planter(random.Random(first), replicons, 1000, 1500)
    assert all(map(planter.plant, sorted(kinds, key=lambda kind: not kind.endswith("repeat"))))
    planter.write(tmp_path / "given.fa")
    given = (tmp_path / "given.fa").read_bytes()
    found = audited(tmp_path, tmp_path / "given.fa", reads, fix=True)

    assert judge(planter, found.folder) == (["fault"] * len(kinds), [])
    wanted = {NAMED.get(n := kind.removesuffix(" in a repeat"), n) for kind in kinds}
    assert {kind for kind, _ in found.kinds} == wanted
    assert (tmp_path / "given.fa").read_bytes() == given
    assert len(found.table("changes")) == found.result.faults
    mended = measure_pdr(reads.parents[1] / "true.fa", found.folder / "assembly.fasta", threads=1)
    assert (mended.identical, found.fixed.circular.all()) == (True, True)


def test_a_true_genome_has_no_finding_wherever_it_starts(tmp_path, isolate):
    (chromosome, *plasmids), reads = isolate
    in_array = 3 * 7000 + 1600 + 450
    turned = [revcomp(chromosome[in_array:] + chromosome[:in_array]), *plasmids]
    found = audited(tmp_path, turned, reads, "", fix=True)
    assert (found.kinds, found.result.circular, found.grounds) == ([], 3, ["bridged"] * 5)
    assert [text.decode() for text in found.fixed] == turned


def test_a_lost_stretch_is_assembled_and_put_back(tmp_path, isolate):
    (chromosome, *plasmids), reads = isolate
    found = audited(tmp_path, [chromosome[:500] + chromosome[6500:], *plasmids], reads, fix=True)
    assert found.kinds == [("deletion", "fault")]
    assert found.result.missing_length == pytest.approx(6000, abs=100)
    assert found.fixed[0].decode() == chromosome


@pytest.mark.parametrize("shape", ["circular=true", ""])
def test_circles_that_are_there_twice_or_nearly(tmp_path, isolate, shape):
    (chromosome, one, other), reads = isolate
    given = [chromosome, one + one[:2900], other, other[1000:] + other[:1000]]
    found = audited(tmp_path, given, reads, shape, fix=True)
    assert found.kinds == [("overlap", "fault"), ("spare", "fault")]
    assert [text.decode() for text in found.fixed] == [chromosome, one, other]


def test_inversions_that_alignments_run_through_or_that_start_in_an_array(tmp_path, isolate):
    (chromosome, *plasmids), reads = isolate
    given = chromosome
    for start, size in (*((n, 24) for n in range(1000, 6000, 1000)), (23_050, 3000)):
        given = given[:start] + revcomp(given[start : start + size]) + given[start + size :]
    found = audited(tmp_path, [given, *plasmids], reads, fix=True)
    assert (found.result.faults, found.result.doubts, found.fixed[0].decode()) == (6, 0, chromosome)


def test_a_true_genome_in_pieces_has_no_finding_and_no_variant(tmp_path, isolate):
    (chromosome, *plasmids), reads = isolate
    pieces = [chromosome[:7300], chromosome[7300:15_200], chromosome[15_200:]]
    found = audited(tmp_path, pieces + plasmids, reads, "")
    assert (found.kinds, found.result.variants) == ([], 0)


def test_a_copy_of_a_repeat_between_two_contigs_is_not_surely_spare(tmp_path, isolate):
    (chromosome, *plasmids), reads = isolate
    pieces = [chromosome[7900:] + chromosome[:7000], chromosome[7000:7900]]
    pieces = [pieces[0][:3000], pieces[0][3000:-3000], pieces[0][-3000:], pieces[1]]
    assert audited(tmp_path, pieces + plasmids, reads, "").result.faults == 0


def test_a_deep_plasmid_is_missing_though_it_shares_a_long_repeat(tmp_path, rng):
    chromosome, plasmid = plant(rng, "a R b | R p", a=15_000, b=15_000, R=4000, p=5000)
    reads = sequenced(tmp_path, [chromosome, plasmid], copy_number=["r1:3"])
    found = audited(tmp_path, [chromosome], reads)
    assert ("missing", "fault") in found.kinds
    assert found.result.missing_length == pytest.approx(5000, abs=100)


def test_half_a_circle_is_made_whole(tmp_path, isolate):
    (chromosome, one, other), reads = isolate
    found = audited(tmp_path, [chromosome, one[:2200], other], reads, fix=True)
    assert (found.kinds, len(found.fixed)) == ([("short_seam", "fault")], 3)
    assert found.fixed[1].decode() == one


def test_a_gap_of_n_is_a_doubt_and_ambiguity_codes_stay(tmp_path, isolate):
    (chromosome, *plasmids), reads = isolate
    given = f"{chromosome[:2000]}R{chromosome[2001:4000]}{'N' * 100}{chromosome[4400:]}"
    found = audited(tmp_path, [given, plasmids[0] * 2, plasmids[1]], reads, fix=True)
    assert found.kinds == [("doubled", "fault"), ("gap", "doubt")]
    assert found.fixed.as_given[: len(given)].tobytes().decode() == given


def test_a_false_join_whose_other_halves_end_contigs_is_undone(tmp_path, rng):
    one, other = (random_dna(rng, 12_000) for _ in range(2))
    reads = sequenced(tmp_path, [one, other], "")
    found = audited(
        tmp_path, [one[:6000] + other[6000:], one[6000:], other[:6000]], reads, "", fix=True
    )
    assert found.kinds == [("false_join", "fault")]
    assert sorted(text.decode() for text in found.fixed) == sorted([one, other])


@pytest.mark.parametrize("as_circle", [False, True])
def test_linear_molecules_are_not_joined_end_to_end(tmp_path, rng, as_circle):
    molecules = [random_dna(rng, 22_000) for _ in range(2 - as_circle)]
    reads = sequenced(tmp_path, molecules, "")
    found = audited(tmp_path, ["".join(molecules)], reads, "circular=true" * as_circle, fix=True)
    assert found.kinds == [("false_join", "fault")]
    assert found.fixed.lengths.tolist() == pytest.approx([22_000] * len(molecules), abs=40)
    assert not found.fixed.circular.any()


@pytest.mark.parametrize(("size", "overlap"), [(2600, 2000), (12_000, 3000)])
def test_an_overlap_that_no_read_spans_is_no_terminal_repeat(tmp_path, rng, size, overlap):
    molecule = random_dna(rng, size)
    given = molecule + molecule[:overlap]
    found = audited(tmp_path, [given], sequenced(tmp_path, [molecule]), "", fix=True)
    assert (found.kinds, found.fixed[0].decode()) == ([("overlap", "fault")], molecule)
    assert audited(tmp_path, [given], sequenced(tmp_path, [given], ""), "").kinds == []


def test_a_hairpin_is_not_spelt_twice(tmp_path, rng):
    molecule = random_dna(rng, 9000)
    reads = sequenced(tmp_path, [molecule], "", hairpin=["r0"])
    found = audited(tmp_path, [molecule + revcomp(molecule)], reads, "", fix=True)
    assert (found.kinds, found.fixed[0].decode()) == ([("doubled", "fault")], molecule)


@pytest.mark.parametrize(
    ("true", "given", "kind"),
    [(3, 1, "collapse"), (12, 1, "collapse"), (8, 3, "collapse"), (1, 2, "expansion")],
)
def test_depth_counts_the_units_of_an_array_that_no_read_spans(tmp_path, rng, true, given, kind):
    unit, rest = (
        random_dna(rng, 12_000 // max(true, given) * (1 + (true == 1))),
        random_dna(rng, 40_000),
    )
    reads = sequenced(tmp_path, [rest[:20_000] + unit * true + rest[20_000:]], coverage=40)
    found = audited(tmp_path, [rest[:20_000] + unit * given + rest[20_000:]], reads)
    assert (found.kinds, set(found.grounds) - {"guess"}) == ([(kind, "fault")], set())


def test_depth_shows_a_plasmid_fused_at_a_repeat_that_no_read_spans(tmp_path, rng):
    chromosome, plasmid, fused = plant(
        rng, "a R b | R p | a R p R b", a=9000, b=9000, R=5000, p=9000
    )
    reads = sequenced(tmp_path, [chromosome, plasmid], copy_number=["r1:4"])
    found = audited(tmp_path, [fused], reads, fix=True)
    assert found.kinds == [("fused", "fault")]
    assert measure_pdr(tmp_path / "true.fa", found.folder / "assembly.fasta", threads=1).identical
    found = audited(tmp_path, [chromosome, plasmid], reads)
    assert (found.kinds, found.grounds) == ([], ["inferred"] * 2)


@pytest.mark.parametrize(
    ("plan", "grounds", "alternative"),
    [
        ("a R b R c", ["inferred"] * 2, ""),
        ("a R b R' c", ["guess"] * 2, "may be inverted"),
        ("a R b S c R d S e", ["guess"] * 4, "may lie at another repeat"),
    ],
)
def test_a_join_that_no_read_spans_is_a_guess_if_another_fits(
    tmp_path, rng, plan, grounds, alternative
):
    genome = plant(rng, plan, R=5000, S=5200, **dict.fromkeys("abcde", 3000))
    found = audited(tmp_path, [genome], sequenced(tmp_path, [genome], coverage=18))
    assert (found.kinds, found.grounds, found.result.guesses) == (
        [],
        grounds,
        grounds.count("guess"),
    )
    first = found.table("joins")[0]
    assert alternative in first["alternative"]
    assert int(first["read_length_needed"] or 5100) == pytest.approx(5100, abs=30)


def test_sites_phase_a_long_repeat_and_show_a_switch_in_it(tmp_path, rng):
    a, b, c, one = (random_dna(rng, n) for n in (4000, 4000, 4000, 7000))
    other = "".join(revcomp(base) if n % 900 == 400 else base for n, base in enumerate(one))
    genome = a + one + b + revcomp(other) + c
    reads = sequenced(tmp_path, [genome], coverage=30)
    found = audited(tmp_path, [genome], reads)
    assert (found.kinds, found.grounds) == ([], ["phased"] * 2)
    inverted = genome[:7500] + revcomp(genome[7500:-7500]) + genome[-7500:]
    found = audited(tmp_path, [inverted], reads)
    assert (("false_join", "fault") in found.kinds, found.grounds) == (True, ["guess"] * 2)


@pytest.mark.parametrize(("share", "kinds"), [(0.5, []), (0.85, [("minor_form", "doubt")])])
def test_a_mixture_is_a_variant(tmp_path, rng, share, kinds):
    genome = random_dna(rng, 12_000)
    reads = sequenced(tmp_path, [genome], coverage=60, variant=[f"inversion:r0:4000-7000:{share}"])
    found = audited(tmp_path, [genome], reads)
    assert (found.kinds, [row["kind"] for row in found.table("variants")]) == (kinds, ["inversion"])


# A contaminant's one piece; the lesser of two strains; a deletion in half of the cells.
@pytest.mark.parametrize("seed", [6, 153, 106])
def test_samples_that_once_had_a_fault(seed):
    sample = draw_sample(seed)
    genome = as_genome(sample.replicons)
    reads = replace(sample.run.reads.in_memory(), qualities=sample.run.qualities)
    found = audit(genome, {}, Reads(reads, ()), 1)
    assert [one for one in found.findings if one.severity == "fault"] == []


def test_chimeras_of_a_deep_plasmid_are_no_fault(tmp_path, rng):
    replicons = [random_dna(rng, 8000), random_dna(rng, 2000)]
    options = {"copy_number": ["r1:25"], "whole_share": 0.9, "chimera_share": 0.05}
    reads = sequenced(tmp_path, replicons, chimera_adapter_share=0, **options)
    assert audited(tmp_path, replicons, reads).kinds == []


@pytest.mark.parametrize(
    ("genome", "reads"),
    [
        ("real/invertible_plasmid/truth.fa.gz", "real/invertible_plasmid/reads.fq.gz"),
        ("genomes/moth_mitochondrion.fa.gz", "reads/moth_mitochondrion_hifi.fa.gz"),
        ("faults/methylated/truth.fa.xz", "faults/methylated/reads.fq.xz"),
    ],
)
def test_right_answers_have_no_fault(tmp_path, data, genome, reads):
    found = audited(tmp_path, [read_genome(data / genome)[0].decode()], data / reads, "")
    assert (found.result.faults, found.result.circular) == (0, 1)
