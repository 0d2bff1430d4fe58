"""The simulator of real runs."""

import json
from collections import Counter

import edlib
import numpy as np
import pytest

from spantig import InputError, UsageError, simulate_reads
from spantig.formats.records import Genome, Sequences
from spantig.formats.sequences import read_genome, stream_records
from spantig.formats.tables import read_table
from spantig.simulate.run import draw_run
from spantig.simulate.run_model import PRESETS, RunModel

from genomes import cut, random_dna, revcomp

ERRORS = ("substitutions", "insertions", "deletions")


def genome_of(**records):
    """A record whose name starts with `linear` is not a circle."""
    packed = Sequences.of([own.encode() for own in records.values()])
    circular = np.array([not name.startswith("linear") for name in records])
    return Genome(packed.bases, packed.offsets, "genome", list(records), circular)


@pytest.fixture
def genome(rng):
    sizes = {"chromosome": 20_000, "plasmid": 2000, "linear": 5000}
    return genome_of(**{name: random_dna(rng, size) for name, size in sizes.items()})


def draw(genome, preset=None, seed=1, contaminant=None, **options):
    model = RunModel.of(preset, **{"coverage": 100, "read_length": 800, "n50": 1200, **options})
    return draw_run(genome, model, seed, contaminant=contaminant)


def depth(run, form):
    size, rows = len(run.forms[form].sequence), run.truth[run.truth["form"] == form]
    starts, ends = (np.bincount(rows[key], minlength=2 * size + 1) for key in ("start", "end"))
    return np.cumsum(starts - ends)[:-1].reshape(2, size).sum(axis=0)


def stretch(run, row, suffix=""):
    form, start, end, reverse = (row[key + suffix] for key in ("form", "start", "end", "reverse"))
    bases = "" if form < 0 else cut(run.forms[form].sequence.decode(), start, end - start)
    return revcomp(bases) if reverse else bases


def error_rates(run):
    return sum(run.truth[name] for name in ERRORS) / (run.truth["end"] - run.truth["start"])


def test_exact_reads_of_every_kind_are_what_the_truth_says(genome, rng):
    shares = {f"{kind}_share": 0.1 for kind in ("chimera", "foldback", "junk", "random", "duplex")}
    run = draw(
        genome,
        coverage=60,
        contaminant=genome_of(other=random_dna(rng, 3000)),
        variant=["inversion:chromosome:100-900:0.3", "dimer:plasmid:0.3", "strain:0.01:0.2"],
        hairpin="linear",
        cut_site="plasmid:700",
        whole_share=0.2,
        adapter_share=0.5,
        **shares,
    )
    adapter, truth = RunModel.adapter, run.truth
    for read, row in zip(run.reads, truth, strict=True):
        read, start, end = read.decode(), row["start_adapter"], row["end_adapter"]
        assert adapter.endswith(read[:start])
        assert revcomp(adapter).startswith(read[len(read) - end :])
        inner, first, second = (
            read[start : len(read) - end],
            stretch(run, row),
            stretch(run, row, "2"),
        )
        if row["kind"] == "junk":
            assert any(inner[unit:] == inner[:-unit] for unit in range(1, 6))
        elif row["kind"] != "random":
            assert inner.startswith(first)
            assert inner[len(first) + row["middle_adapter"] :] == second
        if row["kind"] in ("foldback", "hairpin"):
            assert second
            assert revcomp(first).startswith(second)
    kinds = Counter(truth["kind"].tolist())
    assert len(kinds) == 11
    assert kinds["template"] == kinds["complement"] == kinds["duplex"]
    for kind in ("chimera", "foldback", "junk", "random", "duplex"):
        assert kinds[kind] / (truth["fragment"].max() + 1) == pytest.approx(0.1, abs=0.025)
    assert np.mean(truth["middle_adapter"][truth["kind"] == "chimera"] > 0) == pytest.approx(
        0.5, abs=0.12
    )


@pytest.mark.parametrize("ends", ["sheared", "tapered"])
@pytest.mark.parametrize("whole_share", [0, 0.5])
def test_each_replicon_has_its_own_depth(genome, ends, whole_share):
    copies = {"plasmid": 10, "linear": 3}
    whole = {"whole_share": whole_share, "max_whole_length": 5000}
    run = draw(genome, coverage=300, copy_number=copies, ends=ends, **whole)
    assert [depth(run, form).mean() for form in range(3)] == pytest.approx(
        [300, 3000, 900], rel=0.07
    )


@pytest.mark.parametrize("origin", [None, 5000])
def test_depth_falls_from_the_origin_to_the_terminus(genome, origin):
    own = np.roll(depth(draw(genome, coverage=600, gradient=4, origin=origin), 0), -(origin or 0))
    assert own.mean() == pytest.approx(600, rel=0.04)
    # These are 60% of the way from the origin to the terminus apart.
    for near, far in ((own[1500:2500], own[7500:8500]), (own[17_500:18_500], own[11_500:12_500])):
        assert near.mean() / far.mean() == pytest.approx(4**0.6, rel=0.15)


def test_depth_dips_where_gc_is_unusual(rng):
    island = "".join(np.random.default_rng(1).choice(list("GCGCGCAT"), 3000))
    own = depth(draw(genome_of(one=random_dna(rng, 30_000) + island), gc_bias=0.5), 0)
    assert own[31_000:32_000].mean() < 0.4 * own[:30_000].mean()


def test_a_sheared_linear_molecule_is_read_to_its_ends(genome):
    run = draw(genome, coverage=1000, copy_number={"chromosome": 0})
    assert depth(run, 2)[[0, 2500, -1]] == pytest.approx(1000, rel=0.1)
    assert depth(draw(genome, ends="tapered"), 2)[[0, -1]].max() < 10


def test_small_circles_are_read_whole(genome):
    def starts(**options):
        run = draw(genome, whole_share=1, max_whole_length=2000, **options)
        rows = run.truth[run.truth["form"] == 1]
        assert set(rows["end"] - rows["start"]) == {2000}
        assert "whole" not in run.truth["kind"][run.truth["form"] == 0]
        return set(rows["start"].tolist())

    assert len(starts()) > 60
    assert starts(cut_site="plasmid:700") == {700}


def test_reads_turn_only_at_a_hairpin(genome):
    truth = draw(genome, hairpin="linear:right").truth
    rows = truth[truth["kind"] == "hairpin"]
    assert len(rows) > 60
    assert set(rows[["form", "end", "reverse", "end2"]].tolist()) == {(2, 5000, False, 5000)}


def test_variants_are_forms_that_share_a_replicons_depth(genome):
    one, plasmid, _ = (own.decode() for own in genome)
    variants = [
        "inversion:chromosome:100-900:0.1",
        "deletion:chromosome:100-900:0.2",
        "excision:chromosome:5000-9000:0.3",
        "insertion:chromosome:100-900:plasmid:50:0.25",
        "dimer:plasmid:0.5",
    ]
    run = draw(genome, coverage=500, variant=variants, copy_number={"plasmid": 4})
    expected = {
        "chromosome": (one, 0.4),
        "plasmid": (plasmid, 1),
        "linear": (genome[2].decode(), 1),
        "chromosome.inversion1": (one[:100] + revcomp(one[100:900]) + one[900:], 0.1),
        "chromosome.deletion2": (one[:100] + one[900:], 0.2),
        "chromosome.excision3": (one[:5000] + one[9000:], 0.3),
        "chromosome.prophage3": (one[5000:9000], 0.3),
        "plasmid.insertion4": (plasmid[:50] + one[100:900] + plasmid[50:], 1),
        "plasmid.dimer5": (plasmid * 2, 1),
    }
    assert [form.name for form in run.forms] == list(expected)
    for number, (sequence, copies) in enumerate(expected.values()):
        assert run.forms[number].sequence.decode() == sequence
        assert depth(run, number).mean() == pytest.approx(500 * copies, rel=0.12)


def test_a_second_strain_and_a_contaminant(genome, rng):
    other = genome_of(other=random_dna(rng, 9000))
    run = draw(genome, variant="strain:0.02:0.3", contaminant=other, contaminant_share=0.2)
    distance = edlib.align(run.forms[0].sequence, run.forms[3].sequence)["editDistance"]
    assert distance == pytest.approx(400, rel=0.15)
    bases = Counter()
    for form, length in zip(run.truth["form"], run.reads.lengths, strict=True):
        bases[run.forms[form].kind] += length / run.reads.total_length
    assert bases == pytest.approx({"reference": 0.56, "strain": 0.24, "contaminant": 0.2}, abs=0.03)


@pytest.mark.parametrize("quality_spread", [0, 10])
def test_errors_come_at_their_rates(genome, quality_spread):
    rates = {"substitution_rate": 0.01, "insertion_rate": 0.02, "deletion_rate": 0.005}
    run = draw(genome, indel_length=2, quality_spread=quality_spread, **rates)
    bases = (run.truth["end"] - run.truth["start"]).sum()
    found = [run.truth[name].sum() / bases for name in ERRORS]
    assert found == pytest.approx(list(rates.values()), rel=0.05)
    assert (
        run.reads.total_length
        == bases + run.truth["insertions"].sum() - run.truth["deletions"].sum()
    )


def test_a_base_is_wrong_as_often_as_its_quality_says(genome):
    run = draw(genome, substitution_rate=0.02, quality_spread=9, error_spread=0.7)
    true = np.frombuffer("".join(stretch(run, row) for row in run.truth).encode(), np.uint8)
    wrong = true != run.reads.in_memory().bases
    assert wrong.sum() == run.truth["substitutions"].sum()
    for quality in (3, 10, 20):
        assert wrong[run.qualities == quality].mean() == pytest.approx(
            10 ** (-quality / 10), rel=0.15
        )


@pytest.mark.parametrize("preset", PRESETS)
def test_a_presets_qualities_predict_each_reads_errors(genome, preset):
    run = draw(genome, preset, read_length=5000, n50=5000, max_quality=93)
    predicted = np.add.reduceat(10 ** (run.qualities / -10.0), run.reads.offsets[:-1])
    errors = sum(run.truth[name] for name in ERRORS)
    assert predicted.sum() == pytest.approx(errors.sum(), rel=0.08)
    assert np.corrcoef(predicted, errors)[0, 1] > 0.9


def test_long_homopolymers_slip_most_and_mostly_shorten():
    def slips(length):
        unit = "A" * length + "CGT" * 10
        run = draw(genome_of(one=unit * 300), homopolymer_rate=0.3, homopolymer_growth=4)
        assert not run.truth["substitutions"].any()
        assert run.truth["deletions"].sum() > 2 * run.truth["insertions"].sum()
        return sum(run.truth[name].sum() for name in ERRORS) * len(unit) / run.reads.total_length

    assert [slips(4), slips(8)] == pytest.approx([0.3 / 16, 0.3], rel=0.15)


def test_bursts_are_stretches_of_low_quality(genome):
    run = draw(genome, substitution_rate=0.001, burst_rate=0.001)
    poor = run.qualities < 10
    assert poor.sum() / (poor[1:] & ~poor[:-1]).sum() == pytest.approx(25, rel=0.15)


def test_a_motif_is_miscalled_on_one_strand_and_mostly_at_low_quality(genome):
    run = draw(genome, motif="CCWGG:CTWGG:0.4")
    true = "".join(stretch(run, row) for row in run.truth)
    places = np.flatnonzero(np.frombuffer(true.encode(), np.uint8) != run.reads.in_memory().bases)
    assert {true[place - 1 : place + 4] for place in places} == {"CCAGG", "CCTGG"}
    assert set(run.reads.in_memory().bases[places]) == {ord("T")}
    assert len(places) / (true.count("CCAGG") + true.count("CCTGG")) == pytest.approx(0.4, abs=0.04)
    assert 0.7 < np.mean(run.qualities[places] < 10) < 0.95


def test_duplex_reads_are_better_than_their_parents(genome):
    run = draw(genome, "r10", duplex_share=0.5, chimera_share=0, junk_share=0, random_share=0)
    rates, duplex = error_rates(run), np.flatnonzero(run.truth["kind"] == "duplex")
    assert 3 * np.median(rates[duplex]) < np.median(rates[duplex - 2])
    for parent, kind in ((1, "complement"), (2, "template")):
        assert set(run.truth["kind"][duplex - parent]) == {kind}
        assert (run.truth["start"][duplex - parent] == run.truth["start"][duplex]).all()


def test_options_override_the_preset():
    model = RunModel.of("r10", coverage=1, read_length=1000, adapter_share=0, burst_rate=None)
    assert (model.n50, model.adapter_share) == (2000, 0)
    assert model.burst_rate == PRESETS["r10"]["burst_rate"]


def test_records_of_a_few_bases_and_reads_longer_than_any():
    genome = genome_of(one="A", linear="C", linear2="ACGTNNNNAC")
    for seed in range(5):
        options = {"variant": "strain:0.2:0.5", "hairpin": "linear", "gc_bias": 1, "gradient": 3}
        run = draw(genome, "r9", seed, error_factor=100, foldback_share=0.3, **options)
        assert run.reads.lengths.min() > 0
        assert len(run.qualities) == run.reads.total_length == run.reads.offsets[-1]


@pytest.fixture
def fasta(tmp_path, genome):
    tags = ("circular=true depth=30.0x", "circular=true depth=120", "copy_number=2 depth=1")
    records = zip(genome.names, tags, genome, strict=True)
    path = tmp_path / "genome.fa"
    path.write_text("".join(f">{name} {tag}\n{own.decode()}\n" for name, tag, own in records))
    return path


def test_the_files_hold_the_run_in_memory_with_any_threads(fasta, tmp_path):
    options = {"coverage": 20, "read_length": 500, "variant": ["dimer:plasmid:0.5"]}
    for threads in (1, 3):
        result = simulate_reads(
            fasta, tmp_path / str(threads), preset="r10", seed=5, threads=threads, **options
        )
    for name in ("reads.fastq", "truth.tsv", "forms.fasta", "summary.json"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "3" / name).read_bytes()
    run = draw_run(read_genome(fasta), RunModel.of("r10", **options), 5)
    assert [form.copy_number for form in run.forms] == [1, 2, 2, 1]
    _, reads, qualities = zip(*stream_records(tmp_path / "1/reads.fastq"), strict=True)
    assert list(reads) == list(run.reads)
    assert b"".join(qualities) == (run.qualities + 33).tobytes()
    rows = read_table(tmp_path / "1/truth.tsv")
    assert Counter(row["kind"] for row in rows) == result.kinds
    assert [(row["record"], int(row["end"] or 0), int(row["deletions"])) for row in rows] == [
        (run.forms[form].name if form >= 0 else "", end, deletions)
        for form, end, deletions in run.truth[["form", "end", "deletions"]].tolist()
    ]
    assert list(read_genome(tmp_path / "1/forms.fasta")) == [form.sequence for form in run.forms]


def test_the_command_needs_only_a_preset_and_a_depth(spantig_command, fasta, tmp_path):
    spantig_command(
        *("simulate", "reads", fasta, "--preset", "hifi", "--coverage", 5, "-o", tmp_path / "out"),
        *("--contaminant", fasta, "--hairpin", "linear", "--deletion-rate", 0),
    )
    parameters = json.loads((tmp_path / "out/summary.json").read_text())["parameters"]
    assert (parameters["read_length"], parameters["deletion_rate"]) == (15_000, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"preset": "r11"}, "--preset cannot be 'r11'"),
        ({"read_length": None, "gradient": 2}, "Give --read-length"),
        ({"gradient": float("nan")}, "--gradient cannot be nan"),
        ({"origin": 20_000}, "has only 20,000 bases"),
        ({"variant": "inverson:plasmid:1-9:0.5"}, "Did you mean 'inversion'"),
        ({"variant": "inversion:plasmid:0.5"}, "Give inversion:RECORD:START-END:SHARE"),
        ({"variant": "inversion:plasmid:9-1:0.5"}, "an end after the start"),
        ({"variant": "inversion:plasmid:1-2001:0.5"}, "has only 2,000 bases"),
        ({"variant": "deletion:plasmid:0-2000:0.5"}, "nothing is left"),
        ({"variant": "dimer:plasmd:0.5"}, "Did you mean 'plasmid'"),
        ({"variant": "dimer:linear:0.5"}, "linear is not circular"),
        ({"variant": ["dimer:plasmid:0.6", "strain:0.01:0.6"]}, "over 1 in all"),
        ({"hairpin": "plasmid"}, "plasmid is not linear"),
        ({"copy_number": dict.fromkeys(["chromosome", "plasmid", "linear"], 0)}, "0 copies"),
        ({"copy_number": "plasmid:1e6", "coverage": 1e6}, "Lower --coverage"),
        ({"motif": "GATC:GAT:0.5"}, "with a base changed"),
        ({"adapter": "ACGU"}, "--adapter cannot be"),
        ({"junk_share": 0.6, "chimera_share": 0.6}, "add up to over 1"),
        ({"contaminant_share": 0.1}, "Give --contaminant"),
    ],
)
def test_a_bad_option_is_refused_before_any_file_is_written(fasta, tmp_path, options, message):
    with pytest.raises(UsageError, match=message):
        simulate_reads(fasta, tmp_path / "out", **{"coverage": 5, "read_length": 500, **options})
    assert not (tmp_path / "out").exists()


def test_header_tags_matter_only_to_a_real_run(tmp_path):
    (path := tmp_path / "genome.fa").write_text(">one depth=deep\nACGTACGTAC\n")
    simulate_reads(path, tmp_path / "out", coverage=5, read_length=5)
    with pytest.raises(InputError, match="depth= of 'one' is not a number"):
        simulate_reads(path, tmp_path / "out", coverage=5, preset="r10")
