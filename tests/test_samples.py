"""Real-like samples, from reads to verdict."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from spantig import assemble_reads
from spantig.assemble.choice import assemble
from spantig.assemble.closing import assemble_and_check, map_to
from spantig.assemble.contaminants import find_contaminants
from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Assembly, Problem
from spantig.assemble.noisy import assemble_noisy
from spantig.assemble.repair import patched, polished_patch
from spantig.assemble.survey import Molecules
from spantig.check.coverage import coverage_of
from spantig.check.evidence import Evidence
from spantig.check.mapping import map_reads
from spantig.check.patches import find_patches
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table
from spantig.sample.thinning import thin_reads
from spantig.simulate.run import draw_run
from spantig.simulate.run_model import RunModel
from spantig.tiles.profile import profile_reads
from spantig.tiles.settings import Settings

import noisy_cases
from genomes import (
    as_genome,
    as_reads,
    cut,
    random_dna,
    read_fasta,
    reads_at,
    revcomp,
    shotgun,
    write_fasta,
)
from noise import mixed, noisy_reads, with_errors
from noisy_judge import is_wrong
from sample_judge import is_determined, is_stretch_of, judge
from samples import KINDS, draw_sample

# Each of these once gave a wrong or an unfinished result.
FAILED = [64, 146, 154, 208, 226, 236, 269, 323, 391, 444, 565, 617, 647, 673, 689, 782, 801]
FAILED += [838, 846, 851, 878, 902, 906, 919, 988, 1100, 1130, 1156, 1200, 1233, 1391, 1404]
FAILED += [1604, 1937, 10100, 10154, 10155, 10168, 10284, 10502, 10533, 10561, 20100, 20107]
FAILED += [20160, 20410, 40059, 40193, 40218, 40277, 40383, 40438, 40615, 41246, 41429, 41564]
FAILED += [41587, 50249, 50261, 50281]
FAILED += [41177, 51393, 51434]
# The reads determine these, but they may stay unfinished.
UNFINISHED = [722, 10135, 10220, 10449, 10480, 10508]


def assert_is_right(sample):
    judged = judge(sample)
    assert not judged.wrong_unique
    assert not judged.false_join
    assert judged.finished or not is_determined(sample)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_each_kind_alone(seed, kind):
    assert_is_right(draw_sample(seed, [kind], coverage=40))


@pytest.mark.parametrize("seed", FAILED)
def test_samples_that_have_failed(seed):
    assert_is_right(draw_sample(seed))


@pytest.mark.parametrize("seed", UNFINISHED)
def test_an_unfinished_sample_is_not_wrong(seed):
    judged = judge(draw_sample(seed))
    assert not judged.false_join
    assert not judged.wrong_unique


@pytest.mark.parametrize("seed", [202, 355, 661, 679])
def test_the_copies_of_a_tandem_repeat_are_no_forms_of_one_copy(seed):
    assert not is_wrong(noisy_cases.trial(seed)[1])


def test_a_prophage_that_no_read_spans_may_be_in_tandem():
    judged = judge(draw_sample(158))
    assert (judged.verdict, judged.false_join) == ("ambiguous", False)


def test_the_judge_sees_false_joins(rng):
    a, b, c = (random_dna(rng, 2000) for _ in range(3))
    assert is_stretch_of(revcomp(c + a), a + b + c, True)
    assert not is_stretch_of(c + a, a + b + c, False)
    assert not is_stretch_of(a + revcomp(b) + c, a + b + c, True)
    assert not is_stretch_of(a + b[:1900] + c, a + b + c, True)


@pytest.fixture
def run(tmp_path):
    """Assemble files: the result, and the rows of molecules.tsv and of variants.tsv."""

    def assemble(reads, **options):
        path = write_fasta(tmp_path / "reads.fa", reads)
        result = assemble_reads(path, tmp_path / "out", **options)
        return result, *(read_table(tmp_path / f"out/{n}.tsv") for n in ("molecules", "variants"))

    return assemble


def reads_of(replicons, circular=True, contaminant=None, **options):
    genome = as_genome(replicons)
    genome.circular[:] = circular
    model = RunModel.of(**{"preset": "r10", "coverage": 40, "read_length": 2000} | options)
    foreign = as_genome([contaminant], circular=True) if contaminant else None
    return [read.decode() for read in draw_run(genome, model, 1, contaminant=foreign).reads]


def column(rows, name, kind=str):
    return [kind(row[name]) for row in rows]


def test_each_replicon_has_its_shape_and_copy_number(run, rng, tmp_path):
    replicons = [random_dna(rng, length) for length in (30_000, 9000, 2000)]
    copies = {"record_1": 2, "record_2": 30}
    reads = reads_of(replicons, [True, False, True], copy_number=copies, gradient=2)
    result, molecules, variants = run(reads, threads=1)
    assert (result.verdict, result.mixed, variants) == ("unique", False, [])
    assert result.unexplained < 0.03
    assert column(molecules, "topology") == ["circular", "linear", "circular"]
    assert column(molecules, "length", int) == pytest.approx([30_000, 9000, 2000], abs=5)
    assert column(molecules, "copy_number", float) == pytest.approx([1, 2, 30], rel=0.25)
    assert set(column(molecules, "state")) == {"finished"}
    files = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    run(reads, threads=3)
    assert files == {path: path.read_bytes() for path in files}


@pytest.mark.parametrize("rate", [0, 0.02])
def test_amplicon_reads_are_as_deep_as_they_are_many(run, rng, rate):
    text = random_dna(rng, 1500)
    reads = [
        "".join(rng.choice("ACGT") if rng.random() < rate else base for base in strand)
        for strand in [text, revcomp(text)] * 20
    ]
    result, molecules, _ = run(reads)
    assert (result.verdict, result.total_length) == ("unique", 1500)
    assert result.depth == pytest.approx(40, abs=1)
    assert column(molecules, "topology") == ["linear"]


@pytest.mark.parametrize(("share", "verdict"), [(0.15, "unique"), (0.5, "ambiguous")])
@pytest.mark.parametrize("kind", ["inversion", "deletion"])
def test_another_form_is_listed_with_its_share(run, rng, kind, share, verdict):
    variant = [f"{kind}:record_0:8000-9000:{share}"]
    reads = reads_of([random_dna(rng, 20_000)], coverage=100, variant=variant)
    result, molecules, (row,) = run(reads)
    assert (result.verdict, result.mixed) == (verdict, share == 0.5)
    assert column(molecules, "state") == ["mixed" if result.mixed else "finished"]
    assert float(row["share"]) == pytest.approx(share, abs=0.1)
    is_flipped = result.total_length < 19_500  # then the element is what the others have
    assert row["kind"] == ("insertion" if is_flipped else kind)
    assert int(row["end"]) - int(row["start"]) == pytest.approx(0 if is_flipped else 1000, abs=30)


def test_two_strains_give_one_of_them_and_no_mosaic(run, rng, tmp_path):
    major = random_dna(rng, 20_000)
    minor = "".join(revcomp(base) if at % 200 == 0 else base for at, base in enumerate(major))
    reads = [*reads_of([major], coverage=33), *reads_of([minor], coverage=27)]
    result, _, (row,) = run(reads)
    assert (result.verdict, result.mixed, row["kind"]) == ("ambiguous", True, "strain")
    (contig,) = read_fasta(tmp_path / "out/assembly.fasta").values()
    both = contig * 2 + revcomp(contig) * 2
    own = [sum(cut(s, at, 21) in both for at in range(190, 20_000, 200)) for s in (major, minor)]
    assert max(own) >= 95
    assert min(own) == 0


def test_a_contaminant_and_stray_reads_are_counted_on_screen(rng, tmp_path, spantig_command):
    shares = {f"{name}_share": 0.04 for name in ("chimera", "foldback", "junk")}
    foreign = random_dna(rng, 30_000)
    reads = reads_of(
        [random_dna(rng, 30_000)], True, foreign, coverage=80, contaminant_share=0.07, **shares
    )
    path = write_fasta(tmp_path / "reads.fa", reads)
    _, output, _ = spantig_command("assemble", path, "-o", tmp_path / "out")
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert (summary["verdict"], summary["contigs"]) == ("unique", 1)
    assert "discarded.fasta" in output
    assert summary["discarded_length"] > 15_000
    assert all(
        is_stretch_of(own.decode(), foreign, True)
        for own in read_genome(tmp_path / "out/discarded.fasta")
    )
    for name in ("chimeras", "fold_backs", "junk"):
        assert summary["set_aside"][name] == pytest.approx(0.04 * len(reads), rel=0.5)
    assert 0.06 < summary["unexplained"] < 0.16


def test_the_options_override_the_reads(run, rng):
    reads = reads_of([random_dna(rng, 12_000)], False)
    assert run(reads)[0].verdict == "unique"
    assert run(reads, topology="linear", molecules=1)[0].verdict == "unique"
    assert run(reads, topology="circular")[0].verdict == "incomplete"
    assert run(reads, molecules=2)[0].verdict == "incomplete"


@pytest.mark.parametrize(("depth", "helps"), [(7, True), (60, False)])
def test_more_reads_are_advised_only_where_they_would_help(run, rng, depth, helps):
    genome = random_dna(rng, 30_000)
    reads = noisy_reads(rng, genome[:25_000], 2000, depth, mixed(0.02), circular=False)
    result, molecules, _ = run(reads)
    assert result.verdict == "incomplete"
    assert ("More reads would close" in result.explanation) == helps
    assert ("More reads would close" in molecules[0]["why"]) == helps


def test_exact_reads_of_two_isomers_are_no_genome_of_twice_the_size(run, rng):
    a, b, repeat = (random_dna(rng, length) for length in (9000, 6000, 1000))
    forms = (a + repeat + middle + revcomp(repeat) for middle in (b, revcomp(b)))
    result, _, _ = run([read for form in forms for read in shotgun(rng, form, 3000, 30)])
    assert (result.verdict, result.mixed, result.total_length) == ("ambiguous", True, 17_000)


def test_exact_reads_of_a_growing_culture(run, rng):
    genome = random_dna(rng, 100_000)
    starts = [
        at
        for at in rng.choices(range(100_000), k=4000)
        if rng.random() < 3 ** -abs(at / 50_000 - 1)
    ]
    result, _, _ = run(reads_at(rng, genome, starts, 2500))
    assert (result.verdict, result.total_length) == ("unique", 100_000)


def test_a_contig_that_ends_inside_a_tandem_array_is_whole(run, rng):
    unit, flank = random_dna(rng, 1500), random_dna(rng, 12_000)
    text = unit * 8 + flank + random_dna(rng, 14) * 12 + random_dna(rng, 6000)
    result, _, _ = run(noisy_reads(rng, text, 4000, 30, mixed(0.005), circular=False))
    assert result.longest_contig > 18_000


@pytest.mark.parametrize(("length", "copies"), [(8000, 0.4), (8000, 3), (32_000, 1)])
def test_a_packaged_prophage_does_not_open_its_chromosome(run, rng, length, copies):
    genome = random_dna(rng, 2 * length + 10_000)
    options = {"copy_number": {"record_1": copies}, "whole_share": 0.2, "max_whole_length": 10_000}
    reads = reads_of([genome, genome[5000 : 5000 + length]], [True, False], **options)
    result, molecules, (row,) = run(reads)
    assert (result.verdict, column(molecules, "topology")) == ("unique", ["circular"])
    assert result.total_length == pytest.approx(len(genome), abs=3)
    assert row["kind"] == "linear"
    assert int(row["end"]) - int(row["start"]) == pytest.approx(length, abs=30)


def test_a_terminal_repeat_that_no_read_spans_is_conditional(run, rng):
    end = random_dna(rng, 7000)
    reads = reads_of([end + random_dna(rng, 20_000) + end], False, read_length=1000, n50=1200)
    result, _, _ = run(reads)
    assert (result.verdict, result.conditional_joins) == ("unique", 1)
    assert result.total_length == pytest.approx(34_000, abs=5)


def test_a_replicating_prophage_that_some_cells_lack_is_no_tandem_array(run, rng):
    genome = random_dna(rng, 30_000)
    forms = [genome, genome[:10_000] + genome[20_000:], genome[10_000:20_000]]
    result, _, (row,) = run(reads_of(forms, copy_number={"record_1": 0.18, "record_2": 3}))
    assert (result.verdict, result.contigs) == ("unique", 1)
    assert result.total_length == pytest.approx(30_000, abs=3)
    assert re.fullmatch(r"[\d,]{5,6} bases are missing, and are found as a circle", row["detail"])


@pytest.mark.parametrize("unit", ["TTAGGG", "TG"])
def test_a_molecule_may_end_in_a_telomere(run, rng, unit):
    telomere = (unit * 180)[:180]
    text = revcomp(telomere) + random_dna(rng, 8000) + telomere
    pieces = (text[max(0, start) : start + 2000] for start in range(-1700, len(text) - 300, 45))
    _, molecules, _ = run([with_errors(rng, piece, *mixed(0.05)) for piece in pieces])
    assert column(molecules, "state") == ["finished"]
    assert abs(int(column(molecules, "length")[0]) - len(text)) < 20


@pytest.mark.parametrize("depth", [60, 600, 6000])
def test_a_contaminant_is_the_same_at_any_depth(depth):
    def contaminants(*replicons):
        contigs = [
            Contig(b"A" * length, True, copies * depth, str(length)) for length, copies in replicons
        ]
        assembly = Assembly("unique", "", [], contigs, [], [], 0, 0, 0, None)
        return [contig.name for contig in find_contaminants(assembly, 0)]

    assert contaminants((5_000_000, 0.05), (2_000_000, 1), (5000, 50)) == ["5000000"]
    assert contaminants((5_000_000, 1), (200_000, 8), (5000, 100), (90_000, 0.2)) == []


@pytest.mark.parametrize("seed", [60361, 61826])
def test_a_plasmid_too_thin_to_close_is_at_least_among_the_discarded(seed):
    sample = draw_sample(seed)
    outcome = assemble(Problem(sample.run.reads, Molecules(), True, 1), "auto")
    pieces = [contig.sequence for contig in outcome.assembly.contigs + outcome.discarded]
    assert not is_determined(sample)
    assert any(is_stretch_of(piece, sample.run.forms[1].sequence, True) for piece in pieces)


def test_the_circles_among_linearised_plasmids_are_listed(run, rng):
    text = random_dna(rng, 3000)
    options = {"copy_number": {"record_1": 0.1}, "whole_share": 1, "coverage": 100}
    _, molecules, variants = run(reads_of([text, text], [False, True], **options))
    assert (column(molecules, "topology"), column(variants, "kind")) == (["linear"], ["circular"])


@pytest.mark.parametrize("preset", ["r9", "r10", "hifi"])
def test_thinning_keeps_its_depth_whatever_the_errors(rng, preset):
    genome = as_genome([random_dna(rng, 20_000)], circular=True)
    for depth, low, high in (75, 70, 80), (300, 45, 75):
        model = RunModel.of(preset=preset, coverage=depth, read_length=2000)
        reads = draw_run(genome, model, 1).reads
        kept = thin_reads(reads, profile_reads(reads, 1).error_rate, 1).kept
        assert low < reads.lengths[kept].sum() / 20_000 < high


@pytest.mark.parametrize(("lost", "gained"), [(100, 100), (0, 400), (400, 0)])
def test_bases_that_no_read_has_are_patched(rng, lost, gained):
    genome = random_dna(rng, 12_000)
    model = RunModel.of(preset="r10", coverage=25, read_length=2000)
    reads = draw_run(as_genome([genome], circular=True), model, 1).reads
    problem = Problem(reads, Molecules(), True, 1)
    found = assemble_noisy(problem, "xphased", 0.02)
    (contig,) = found.assembly.contigs
    text = (
        contig.sequence[:5000] + random_dna(rng, gained).encode() + contig.sequence[5000 + lost :]
    )
    faulty = replace(found.assembly, contigs=[replace(contig, sequence=text)])

    def patches(assembly):
        mapping = map_to(assembly, reads, found.settings, 1)
        return find_patches(mapping, coverage_of(mapping, np.zeros((len(reads), 2), bool)))

    assert patches(found.assembly) == []
    evidence = Evidence(map_to(faulty, reads, found.settings, 1), np.zeros((len(reads), 2), bool))
    own = evidence, found.settings, found.rates
    mended = patched(faulty, [polished_patch(one, *own) for one in patches(faulty)], problem)
    assert mended.contigs[0].sequence == contig.sequence


@pytest.mark.parametrize("copies", [2, 3])
def test_the_lost_copies_of_a_tandem_repeat_are_put_back(rng, copies):
    before, unit, after = (random_dna(rng, length) for length in (5000, 600, 5000))
    genome = as_genome([before + unit * copies + after], circular=True)
    reads = draw_run(genome, RunModel.of(preset="r10", coverage=40, read_length=3000), 1).reads
    settings, folded = Settings.for_reads(reads, 0.02), np.zeros((len(reads), 2), bool)
    mapping = map_reads([(before + unit + after).encode()], [True], reads, settings, 1)
    (patch,) = Evidence(mapping, folded).patches()
    assert patch.start == patch.end == pytest.approx(5000, abs=10)
    assert len(patch.bases) == pytest.approx(600 * (copies - 1), abs=10)


@pytest.mark.parametrize("unit", ["ACG", "AACTG", "AACCTGTGACTG"])
def test_junk_that_passes_the_screen_is_no_molecule(rng, unit):
    genome = as_genome([random_dna(rng, 15_000)], circular=True)
    own = draw_run(genome, RunModel.of(preset="r9", coverage=30, read_length=2000), 1).reads
    junk = [with_errors(rng, unit * (1500 // len(unit)), *mixed(0.05)) for _ in range(12)]
    reads = as_reads([*(read.decode() for read in own), *junk])
    problem, folded = Problem(reads, Molecules(), True, 1), np.zeros((len(reads), 2), bool)
    assert len(assemble_and_check(problem, folded, "xphased", 0.06).assembly.contigs) == 1
