import os
import sys

import pytest

from spantig import evaluate_assemblies, measure_pdr
from spantig.formats.results import read_summary
from spantig.formats.tables import read_table
from spantig.report.comparison import correlations

from genomes import plant, random_dna, revcomp, shotgun, write_fasta
from projects import require, without

NO_TOOLS = {"quast": False, "nucmer": False}


@pytest.fixture
def g(rng):
    return random_dna(rng, 20_000)


@pytest.fixture
def files(tmp_path):
    def write(records, contigs, description=""):
        return write_fasta(tmp_path / "reference.fa", records, description), write_fasta(
            tmp_path / "contigs.fa", contigs
        )

    return write


@pytest.fixture
def losses(files, tmp_path):
    def listed(records, contigs, description=""):
        measure_pdr(*files(records, contigs, description), tmp_path / "out")
        return read_table(tmp_path / "out/losses.tsv")

    return listed


def places(rows):
    """To the nearest hundred, since a match runs on for a few bases by chance."""
    return [
        (row["kind"], *(round(int(row[key]), -2) for key in ("position", "next_position")))
        for row in rows
    ]


@pytest.mark.parametrize("aligner", ["builtin", "bwa", "minimap2"])
def test_whole_blocks_give_the_values_of_the_original_program(files, g, aligner):
    for contigs, expected in [
        ([g], 1),
        ([revcomp(g)], 1),
        ([g, g], 1),
        ([g[:10_000], g[10_000:]], 0.5),
        ([g[:10_500], g[10_500:]], 0.4525),
        ([g[:10_000] + "ACGTT" * 4 + g[10_000:]], 0.998627),
        ([g[:5000] + revcomp(g[5000:10_000]) + g[10_000:]], 0.873071),
    ]:
        result = measure_pdr(*files([g], contigs), whole_blocks=True, aligner=aligner, threads=1)
        assert result.pdr == pytest.approx(expected, abs=1e-6)


def test_the_flags_and_lines_of_the_original_program(spantig_command, files, g, tmp_path):
    require("bwa")
    paths = files([g, g[:300][::-1]], [g[:10_000] + "ACGTT" * 4 + g[10_000:], g[:300][::-1]])
    program = tmp_path / "my bwa-0.7"
    program.write_text('#!/bin/sh\necho "$@" >>"$0.log"; exec bwa "$@"\n')
    program.chmod(0o755)
    flags = [
        "--threads",
        1,
        "-k",
        500,
        "-a",
        program,
        "-d",
        tmp_path / "PDRTmp",
        "-m",
        301,
        "--whole-blocks",
    ]
    status, printed, _ = spantig_command("pdr", *flags, "-e", 20, *paths)
    assert (status, printed.count(" bases aligned")) == (0, 1)
    assert printed.splitlines()[-3:] == [
        "Genome payload: 20300",
        "PDR Total: 412090000.0",
        "PDR Ratio: 1.000000000",
    ]
    assert "PDR Ratio: 0.998" in spantig_command("pdr", *flags, "-e", 19, *paths)[1]
    assert "PDRTmp" in (tmp_path / "my bwa-0.7.log").read_text()
    assert not list((tmp_path / "PDRTmp").iterdir())


@pytest.mark.parametrize("flags", [["-a", "blast"], ["-a", "/no/bwa"], ["-k", 0], ["-e", -1]])
def test_a_wrong_flag_gets_one_message(spantig_command, files, g, flags):
    status, _, message = spantig_command("pdr", *flags, *files([g], [g]))
    assert (status, message.count("\n"), "cannot be" in message) == (2, 1, True)


@pytest.mark.parametrize("aligner", ["builtin", "bwa", "minimap2"])
def test_a_related_genome_serves_as_the_reference(files, g, rng, aligner):
    relative = "".join(rng.choices([b, revcomp(b), "", b + "A"], [930, 64, 3, 3])[0] for b in g)
    result = measure_pdr(*files([relative], [g[:8000], revcomp(g[8000:])]), aligner=aligner)
    assert result.pdr == pytest.approx(0.4**2 + 0.6**2, abs=0.01)


def test_each_fault_goes_to_its_own_loss(files, g):
    def parts(records, contigs):
        result = measure_pdr(*files(records, contigs))
        return [
            getattr(result, f"loss_{kind}")
            for kind in ("missing", "fragmentation", "false_joins", "distances")
        ]

    assert parts([g], [g[:15_000]]) == [1 - 0.75**2, 0, 0, 0]
    assert parts([g], [g[:5000], g[5000:]]) == [0, 0.375, 0, 0]
    assert parts([g[:5000], g[5000:]], [g]) == [0, 0, 0.375, 0]
    assert parts([g], [g[:5000] + revcomp(g[5000:10_000]) + g[10_000:]]) == [
        0,
        0,
        0,
        pytest.approx(0.1269, abs=2e-4),
    ]


def test_lone_errors_need_no_aligner_and_leave_one_place(files, g, monkeypatch):
    monkeypatch.delattr("spantig.align.placement.align_closely")
    genome = g[:12_000] + "GAAAAAAC" + g[12_008:]
    contig = genome[:5500] + revcomp(genome[5500]) + genome[5501:12_003] + genome[12_004:]
    result = measure_pdr(*files([genome], [revcomp(contig)]))
    assert (result.aligned_length, result.pdr_min) == (20_000, result.pdr)


@pytest.mark.parametrize("turn", [str, revcomp])
def test_a_contig_too_long_for_the_aligner_goes_in_sections(files, g, monkeypatch, turn):
    monkeypatch.setattr("spantig.align.inexact._MAX_TARGET_LENGTH", 4500)
    result = measure_pdr(*files([g], [turn(g)]), aligner="minimap2")
    assert (result.pdr, result.pdr_min) == (1, 1)


def test_contigs_shorter_than_a_block_are_placed_whole(files, g):
    contigs = [
        revcomp(g[at : at + 50]) if at % 100 else g[at : at + 50] for at in range(0, 20_000, 50)
    ]
    result = measure_pdr(*files([g], contigs))
    assert (result.aligned_length, result.pdr) == (20_000, pytest.approx(1 / 400))


def test_breaks_are_listed_by_cost_with_their_repeats(losses, rng):
    genome = plant(rng, "a R b R c d", a=9000, R=1500, b=12_000, c=4000, d=2000)
    contigs = [
        genome[:9000],
        genome[9000:10_500],
        genome[10_500:22_500],
        genome[24_000:28_000],
        genome[28_000:],
    ]
    rows = losses([genome], contigs)
    assert places(rows) == [
        ("break", 9000, 10_500),
        ("break", 22_500, 24_000),
        ("break", 28_000, 28_000),
    ]
    assert [row["repeat"] for row in rows] == ["True", "True", "False"]
    assert float(rows[0]["cost"]) == pytest.approx(2 * 9000 * 12_000 / 30_000**2)
    assert [rows[0][key] for key in ("contig", "contig_position", "next_contig")] == [
        "r0",
        "9000",
        "r2",
    ]


def test_misjoins_and_missing_sequence_are_listed(losses, g):
    rows = losses([g], [g[:5000] + revcomp(g[5000:10_000]) + g[10_000:]])
    assert sorted(places(rows)) == [("inversion", 5000, 10_000)] * 2
    assert sum(float(row["cost"]) for row in rows) == pytest.approx(0.1269, abs=5e-4)
    rows = losses([g[:8000], g[8000:]], [revcomp(g)])
    assert (places(rows), float(rows[0]["cost"])) == (
        [("translocation", 0, 8000)],
        pytest.approx(0.48),
    )
    rows = losses([g], [g[:6000] + g[10_000:]])
    assert places(rows) == [("missing", 6000, 10_000), ("relocation", 6000, 10_000)]
    assert float(rows[0]["cost"]) == pytest.approx(0.36, abs=1e-3)


@pytest.mark.parametrize("turn", [str, revcomp])
def test_the_origin_of_a_circle_is_no_misjoin_but_may_be_a_break(losses, g, turn):
    assert losses([g], [turn(g[7000:] + g[:7000])], "circular=true") == []
    linear = losses([g], [turn(g[7000:] + g[:7000])], "circular=false")
    assert [row["kind"] for row in linear] == ["relocation"]
    assert sorted(places(losses([g], [g[:7000], turn(g[7000:])], "circular=true"))) == [
        ("break", 7000, 7000),
        ("break", 20_000, 0),
    ]


def test_a_duplicated_contig_is_no_break_and_n_is_not_missing(losses, g):
    assert losses([g], [g, g[3000:9000]]) == losses([g[:500] + "N" * 900 + g[1400:]], [g]) == []


def test_the_table_of_several_assemblies(spantig_command, g, tmp_path):
    require("nucmer")
    reference = write_fasta(tmp_path / "reference.fa", [g])
    inverted = g[:5000] + revcomp(g[5000:10_000]) + g[10_000:]
    paths = [tmp_path / name for name in ("run (1)/contigs.fa", "run 2/contigs.fa", "=x $y.fa")]
    for path, contigs in zip(
        paths, [[g[:8000], g[8000:18_000]], [revcomp(g)], [inverted]], strict=True
    ):
        path.parent.mkdir(exist_ok=True)
        write_fasta(path, contigs)
    output = tmp_path / "my results"
    status, printed, messages = spantig_command("evaluate", *paths, "-r", reference, "-o", output)
    assert (status, messages) == (0, "")
    assert printed.splitlines()[1].startswith(str(paths[1]))

    rows = read_table(output / "metrics.tsv")
    assert [row["assembly"] for row in rows] == [str(paths[0]), str(paths[1]), "=x $y"]
    for column, expected in {
        "contigs": ["2", "1", "1"],
        "ng50": ["10000", "20000", "20000"],
        "identical": ["False", "True", "False"],
        "main_loss": ["fragmentation", "", "wrong distances"],
        "misassemblies": ["0", "0", "2"],
        "genome_fraction": ["90.0", "100.0", "100.0"],
        "percent_covered": ["90.0", "100.0", "100.0"],
    }.items():
        assert [row[column] for row in rows] == expected, column
    assert read_summary(output)["best"] == str(paths[1])
    assert {row["assembly"] for row in read_table(output / "losses.tsv")} == {
        str(paths[0]),
        "=x $y",
    }
    figures = ["correlations", "dotplot_1", "dotplot_2", "dotplot_3", "loss", "ngx"]
    assert sorted(path.stem for path in output.glob("*.svg")) == figures

    rows = evaluate_assemblies([paths[0], paths[0]], output).assemblies
    assert [(row["assembly"], row["n50"], row["pdr"]) for row in rows] == [
        (str(paths[0]), 10_000, None),
        (f"{paths[0]} (2)", 10_000, None),
    ]
    assert sorted(path.name for path in output.iterdir()) == [
        "metrics.tsv",
        "ngx.svg",
        "summary.json",
    ]


def test_a_tool_that_cannot_run_leaves_empty_columns_and_says_why(
    spantig_command, files, g, tmp_path, monkeypatch
):
    monkeypatch.setenv("PATH", without(tmp_path / "bin", "nucmer", "quast.py"))
    monkeypatch.setattr(sys, "executable", os.devnull)
    reference, contigs = files([g], [g])
    status, _, messages = spantig_command(
        "evaluate", contigs, contigs, "-r", reference, "-o", tmp_path / "out"
    )
    row = read_table(tmp_path / "out/metrics.tsv")[0]
    assert (status, row["pdr"], row["nga50"], row["percent_covered"]) == (0, "1.0", "", "")
    assert [messages.count(f"{tool}'s columns are empty") for tool in ("QUAST", "NUCmer")] == [1, 1]


def test_no_alignment_scores_0_with_a_warning(files, g, rng, tmp_path):
    reference, contigs = files([g], [random_dna(rng, 3000)])
    result = evaluate_assemblies(contigs, tmp_path / "out", reference=reference, **NO_TOOLS)
    assert [result.assemblies[0][key] for key in ("pdr", "loss_missing", "ng50")] == [0, 1, None]
    assert "so PDR is 0" in result.warnings[0]


@pytest.mark.parametrize(
    ("form", "has_reference"), [("fasta", True), ("fasta", False), ("fastq", False)]
)
def test_reads_given_as_an_assembly_draw_a_warning(
    files, g, rng, tmp_path, caplog, form, has_reference
):
    reference, reads = files([g], shotgun(rng, g, 1500, 15))
    if form == "fastq":
        reads.write_text(f"@a\n{g}\n+\n{'I' * len(g)}\n")
    evaluate_assemblies(
        reads, tmp_path / "out", reference=reference if has_reference else None, **NO_TOOLS
    )
    assert caplog.text.count("looks like reads") == 1


def test_correlations_count_fewer_misassemblies_as_better():
    rows = [
        {"pdr": n / 4, "misassemblies": 3 - n, "ng50": 9, "nga50": [None, 4, 5][n]}
        for n in range(3)
    ]
    labels, matrix = correlations(rows)
    assert labels == ["PDR", "Few misassemblies", "NGA50"]
    assert matrix[0].tolist() == pytest.approx([1, 1, 5 / 28**0.5])
    assert correlations(rows[:2])[0] == []
