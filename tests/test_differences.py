"""What differs from a reference and is no error: a circle's start, a gap, another strain."""

import html
import random
import re

import pytest
from auditing import sequenced

from spantig import audit_assembly, evaluate_assemblies, measure_pdr
from spantig.formats.results import read_summary
from spantig.formats.tables import read_table
from spantig.options.evaluate import EvaluateOptions
from spantig.report.findings import SampleFindings, _assembly
from spantig.report.page import _write_assemblies, page_environment
from spantig.stages.comparison import compare_assemblies
from spantig.stages.differences import differences_job
from spantig.stages.evaluate import measure_assembly

from genomes import genbank, plant, random_dna, revcomp, shotgun, write_fasta
from projects import require

QUICK = {"quast": False, "nucmer": False, "threads": 1}
G, X = (random_dna(random.Random(seed), size) for seed, size in ((1, 60_000), (2, 15_000)))


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    """They would take most of the time."""
    monkeypatch.setattr("spantig.report.dotplot.draw_dotplot", lambda segments: b"")
    monkeypatch.setattr("spantig.report.comparison.draw_comparison", lambda rows: [])


@pytest.fixture
def pdr(tmp_path):
    """The result, and the kinds of the joins that differ."""

    def measure(records, contigs, description="", **options):
        reference = write_fasta(tmp_path / "reference.fa", records, description)
        assembly = write_fasta(tmp_path / "contigs.fa", contigs)
        result = measure_pdr(reference, assembly, tmp_path / "out", threads=1, **options)
        rows = read_table(tmp_path / "out/differences.tsv")
        return result, sorted(row["kind"] for row in rows if row["kind"] != "missing")

    return measure


@pytest.mark.parametrize("turn", [str, revcomp])
@pytest.mark.parametrize("start", [3, 20_000, 59_990])
def test_a_perfect_circle_may_start_anywhere(pdr, turn, start):
    result, kinds = pdr([X, G], [turn(G[start:] + G[:start]), X])
    assert (result.pdr, result.identical, kinds) == (pytest.approx(1), True, [])
    assert result.inferred_circles == {"r1": "r0"}
    assert "--topology linear" in result.warnings[0]


@pytest.mark.parametrize("turn", [str, revcomp])
@pytest.mark.parametrize(
    "across", [G[50_000:] + G[:9000], G[50_000:-300] + G[200:9000], G[50_000:] + X + G[:9000]]
)
def test_a_contig_across_the_ends_gives_what_the_option_does(pdr, turn, across):
    contigs = [G[9000:50_000], turn(across)]
    (result, kinds), (told, told_kinds) = pdr([G], contigs), pdr([G], contigs, topology="circular")
    assert (result.pdr, kinds) == (told.pdr, told_kinds)
    assert (result.inferred_circles, told.inferred_circles, told.warnings) == ({"r0": "r1"}, {}, ())


def test_a_stated_shape_is_obeyed(pdr, tmp_path):
    rotated = [G[20_000:] + G[:20_000]]
    told, kinds = pdr([G], rotated, topology="linear")
    assert (told.pdr, kinds, told.warnings) == (pytest.approx(0.783, abs=1e-3), ["relocation"], ())
    (tmp_path / "a.gb").write_bytes(genbank("NC_1.1", G, "linear"))
    results = [pdr([G], rotated, own)[0] for own in ("circular=false", "[topology=linear]")]
    for result in (*results, measure_pdr(tmp_path / "a.gb", tmp_path / "contigs.fa")):
        assert (result.pdr, result.inferred_circles) == (told.pdr, {})
        assert "--topology circular" in result.warnings[0]


@pytest.mark.parametrize(
    ("contig", "hints"),
    [
        (G[20_000:] + "N" * 100 + G[:20_000], 1),
        (G[20_000:58_000] + G[1000:20_000], 1),
        (G[20_000:50_000] + G[:20_000], 0),
        (G[20_000:] + revcomp(G[:20_000]), 0),
    ],
    ids=["scaffold", "short of the ends", "far from them", "inverted"],
)
def test_a_false_join_makes_no_circle(pdr, contig, hints):
    result, kinds = pdr([G], [contig])
    assert (result.inferred_circles, len(kinds), len(result.warnings)) == ({}, 1, hints)


def test_terminal_repeats_make_no_circle(pdr):
    phage = X[:2000] + G + X[:2000]
    assert pdr([phage], [phage])[0].warnings == pdr([phage], [phage[:-1]])[0].warnings == ()


def test_quast_and_nucmer_take_the_same_circles(tmp_path):
    require("nucmer")
    reference = write_fasta(tmp_path / "reference.fa", [X, G[:9000]])
    contigs = write_fasta(tmp_path / "contigs.fa", [G[3000:9000] + G[:2900], X])
    (row,) = evaluate_assemblies(contigs, tmp_path, reference=reference, threads=1).assemblies
    assert [row[key] for key in ("misassemblies", "gage_relocations", "misjoins")] == [0, 0, 0]


def test_the_ceiling_is_of_a_circle_if_reads_run_round_it(tmp_path, rng):
    genome = plant(rng, "a R b R' c", a=5000, b=6000, c=5000, R=1500)
    reads = write_fasta(tmp_path / "reads.fa", shotgun(rng, genome, 1000, 25))
    true = write_fasta(tmp_path / "true.fa", [genome])
    options = {"reference": true, "reads": reads, "audit": False, **QUICK}
    plain, circular, linear = (
        evaluate_assemblies(true, tmp_path, topology=own, **options).assemblies[0]["pdr_ceiling"]
        for own in (None, "circular", "linear")
    )
    assert plain == pytest.approx(circular)
    assert plain > linear + 0.05


@pytest.mark.parametrize("turn", [str, revcomp])
@pytest.mark.parametrize(
    ("contigs", "expected"),
    [
        ([G[:20_000] + "N" * 100 + G[25_000:]], ["gap"]),
        ([G[:20_000] + "N" * 30_000 + G[20_100:]], ["gap"]),
        ([G[:20_000] + "N" * 100 + G[40_000:]], ["gap"]),
        ([G[:20_000] + "N" * 1500 + G[19_800:]], ["gap"]),
        ([G[:20_000] + "N" * 5000 + G[25_000:]], []),
        ([G[:20_000] + "N" * 100 + G[40_000:], G[20_000:40_000]], ["relocation"]),
        ([G[30_000:35_000] + "N" * 100 + G[26_000:30_000]], ["relocation"]),
        ([G[:20_000] + "N" * 100 + revcomp(G[20_000:])], ["inversion"]),
        ([G[:20_000] + "N" + G[25_000:]], ["relocation"]),
        ([G[:20_000] + "N" * 100 + X + G[20_000:]], ["relocation"]),
    ],
    ids=range(10),
)
def test_a_gap_of_the_wrong_length_is_no_relocation(pdr, turn, contigs, expected):
    assert pdr([X[::-1], G], [X[::-1], *map(turn, contigs)])[1] == expected


@pytest.mark.parametrize("turn", [str, revcomp])
def test_a_gap_of_the_reference_or_at_an_origin(pdr, turn):
    for size in (100, 50_000):
        assert pdr([G[:20_000] + "N" * size + G[35_000:]], [turn(G)])[1] == ["reference_gap"]
    scaffold = turn(G[30_000:55_000] + "N" * 100 + G[9000:30_000])
    assert pdr([G], [scaffold], "circular=true")[1] == ["gap"]
    assert pdr([G], [scaffold, G[:9000]], "circular=true")[1] == ["relocation"]


def test_ambiguous_bases_are_counted(spantig_command, tmp_path):
    reference = write_fasta(tmp_path / "reference.fa", [G])
    scaffolds = [G[:9000] + "n" * 100 + G[12_000:30_000] + "N" * 6, "N" * 6 + G[30_000:] + "RY"]
    contigs = write_fasta(tmp_path / "contigs.fa", scaffolds)
    (row,) = evaluate_assemblies(contigs, tmp_path, reference=reference, **QUICK).assemblies
    counts = [row[key] for key in ("ambiguous_bases", "gaps", "wrong_gaps", "misjoins")]
    assert counts == [114, 1, 1, 0]
    assert "Ambiguous bases in the assembly: 114" in spantig_command("pdr", reference, contigs)[1]
    printed = spantig_command("evaluate", contigs, "-o", tmp_path)[1].splitlines()
    assert (printed[0].split()[3], printed[1].split()[3]) == ("Ambiguous", "114")


@pytest.fixture(scope="module")
def strain(tmp_path_factory):
    """The sample has `b` turned and the prophage `P`, and lacks `Q` and the plasmid `q`. So has its
    assembly, which also has `e` turned and has lost the plasmid `p`."""
    folder, sizes = tmp_path_factory.mktemp("strain"), dict.fromkeys("abcdefPQpq", 5000)
    plan = "a b c d Q f e g | p | q | a b' c P d f e g | a b' c P d f e' g"
    reference, p, q, sample, assembly = plant(random.Random(3), plan, g=5000, **sizes)
    return (
        write_fasta(folder / "contigs.fa", [assembly], "circular=true"),
        write_fasta(folder / "reference.fa", [reference, p, q], "circular=true"),
        sequenced(folder, [sample, p]),
    )


def verdicts(path):
    def place(row):
        own = (int(row[key]) for key in ("contig_position", "next_contig_position") if row[key])
        return round(min(own, default=0), -3) if row["contig"] else row["record"]

    return {(row["kind"], place(row)): row["verdict"] for row in read_table(path)}


VERDICTS = {
    **dict.fromkeys([("inversion", 5000), ("inversion", 10_000)], "supported"),
    **dict.fromkeys([("relocation", 15_000), ("relocation", 25_000)], "supported"),
    **dict.fromkeys([("missing", "r0"), ("missing", "r2")], "supported"),
    **dict.fromkeys([("inversion", 30_000), ("inversion", 35_000), ("missing", "r1")], "error"),
}
COUNTS = "Of 6 joins that the reference lacks, the reads refute 2, bear out 4 and leave 0 undecided"


def test_reads_tell_errors_from_a_strains_own_differences(spantig_command, strain, tmp_path):
    contigs, reference, reads = strain
    command = "evaluate", contigs, "-r", reference, "--no-quast", "--no-nucmer", "-o", tmp_path
    assert re.search("another strain.*--reads", spantig_command(*command)[1])
    _, printed, messages = spantig_command(*command, "--reads", reads, "-t", 1)
    assert verdicts(tmp_path / "differences.tsv") == VERDICTS
    assert (COUNTS in printed, "another strain" in printed) == (True, False)
    (row,) = read_summary(tmp_path)["assemblies"]
    assert (row["lost_bases"], row["pdr_ceiling"], row["audit_faults"]) == (5000, None, 2)
    assert "not the sample's own genome" in messages


@pytest.mark.parametrize("is_stored", [False, True])
def test_the_workflows_jobs_and_the_report_say_the_same(strain, tmp_path, is_stored):
    (contigs, reference, reads), key = strain, "s/r/a"
    measured, audited, judged = (
        tmp_path / own / key for own in ("evaluate", "audit", "differences")
    )
    measure_assembly(
        contigs, measured, tmp_path / "copy", EvaluateOptions(reference=str(reference)), 1
    )
    if is_stored:
        (measured / "differences.tsv").unlink()
    audit_assembly(contigs, reads, audited, threads=1)
    folders = {"measured": measured, "audited": audited, "output": judged}
    differences_job(contigs, str(reference), [str(reads)], **folders, threads=1)
    assert verdicts(judged / "differences.tsv") == VERDICTS
    compare_assemblies(["a"], {"evaluate": [measured]}, None, [None], [judged], tmp_path / "all")

    def words(row):
        one = _assembly(tmp_path, "reads", "a", key, row)
        sample = SampleFindings(
            **dict.fromkeys(SampleFindings.__annotations__, ()) | {"assemblies": [one]}
        )
        names = "assembly.html.jinja", "comparison.html.jinja"
        page = "".join(
            page_environment(tmp_path).get_template(name).render(one=one, sample=sample)
            for name in names
        )
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())

    page = words(read_summary(tmp_path / "all")["assemblies"][0])
    assert (COUNTS in page, "reads, a 2 4 0 5,000 0" in page) == (True, True)
    assert (page.count("inversion error"), page.count("missing error")) == (2, 1)
    assert "another strain" in words({"misassemblies": 6})


def test_samples_of_two_releases_share_one_table(tmp_path):
    (tmp_path / "evaluate/s/r/a").mkdir(parents=True)
    (tmp_path / "evaluate/s/r/a/summary.json").write_text('{"failure": null}')
    rows = {"n50": 1}, {"n50": 2, "gaps": 3}, {"n50": 4}
    found = [_assembly(tmp_path, "reads", "a", "s/r/a", row) for row in rows]
    blank = dict.fromkeys(SampleFindings.__annotations__, ())
    sample = SampleFindings(**blank | {"sheet": {"name": "s"}, "assemblies": found})
    _write_assemblies(tmp_path / "all.tsv", [sample])
    assert [row["gaps"] for row in read_table(tmp_path / "all.tsv")] == ["", "3", ""]


@pytest.mark.parametrize(("length", "depth"), [(1000, 25), (6000, 1)], ids=["short", "thin"])
def test_what_no_reads_span_is_undecided(tmp_path, rng, length, depth):
    plan = "a R b R' c | a R b' R' c"
    sample, guessed = plant(rng, plan, a=8000, b=8000, c=8000, R=3000)
    options = {
        "reference": write_fasta(tmp_path / "reference.fa", [guessed], "circular=true"),
        "reads": write_fasta(tmp_path / "reads.fa", shotgun(rng, sample, length, depth)),
    }
    contigs = write_fasta(tmp_path / "contigs.fa", [sample], "circular=true")
    (row,) = evaluate_assemblies(contigs, tmp_path, **options, **QUICK).assemblies
    assert (row["misjoins"], row["misjoins_undecided"]) == (2, 2)


def test_reads_too_short_for_an_audit_still_give_the_ceiling(tmp_path, rng):
    options = {
        "reference": write_fasta(tmp_path / "reference.fa", [X]),
        "reads": write_fasta(tmp_path / "reads.fa", shotgun(rng, X, 300, 20, circular=False)),
    }
    contigs = write_fasta(tmp_path / "contigs.fa", [X[:5000] + X[9000:]])
    result = evaluate_assemblies(contigs, tmp_path, **options, **QUICK)
    (row,), (warning,) = result.assemblies, result.warnings
    assert (row["misjoin_errors"], row["pdr_ceiling"] > 0.9) == (None, True)
    assert "cannot say which differences" in warning
