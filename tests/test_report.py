"""The report's account of molecules, from mock result folders."""

import html
import json
import re

import pytest

from spantig.formats.tables import write_table
from spantig.report.findings import SampleFindings, _assembly, gather
from spantig.report.multiqc import write_multiqc
from spantig.report.overview import Row, overview
from spantig.report.page import _digest, page_environment

RELEASED = {
    "verdict": "unique",
    "explanation": "One genome explains the reads.",
    "assumptions": [],
    "unresolved_repeats": 0,
    "error_rate": 0.01,
    "depth": 40.0,
    "reads": 900,
    "reads_used": 800,
}
PLAIN = RELEASED | {
    "mixed": False,
    "conditional_joins": 0,
    "unexplained": 0.0,
    "discarded_contigs": 0,
    "discarded_length": 0,
    "variants": 0,
    "set_aside": {"adapters": 0, "chimeras": 0, "fold_backs": 0, "junk": 0},
}
MIXED = PLAIN | {
    "verdict": "ambiguous",
    "explanation": "No form has a clear majority.",
    "mixed": True,
    "conditional_joins": 1,
    "unexplained": 0.0123,
    "discarded_contigs": 2,
    "discarded_length": 5400,
    "variants": 1,
    "set_aside": {"adapters": 1200, "chimeras": 3, "fold_backs": 0, "junk": 1},
}
CHROMOSOME = ("contig_1", 5132220, "circular", 40.04, 1, "finished", "Reads close the circle.")
PLASMID = ("contig_2", 48488, "circular", 85.2, 2.13, "mixed", "It has two forms.")
INVERSION = ("contig_2", 19526, 22449, "inversion", 0.487, 19, "2,923 bases inverted")


def write_assembly(folder, summary, molecules=None, variants=()):
    (folder / "summary.json").write_text(json.dumps(summary))
    write_table(folder / "unresolved.tsv", ["kind"], [])
    if molecules is not None:
        columns = ["contig", "length", "topology", "depth", "copy_number", "state", "why"]
        write_table(folder / "molecules.tsv", columns, molecules)
        columns = ["contig", "start", "end", "kind", "share", "reads", "detail"]
        write_table(folder / "variants.tsv", columns, variants)


@pytest.fixture
def report(tmp_path):
    """The assembly's part of the page, that without its markup, and its lines of report.txt."""

    def render(*results):
        for stage in ("assemble", "evaluate"):
            (tmp_path / stage / "a/r/spantig").mkdir(parents=True)
        measures = {"failure": None, "contigs": 2, "n50": 5132220}
        (tmp_path / "evaluate/a/r/spantig/summary.json").write_text(json.dumps(measures))
        write_assembly(tmp_path / "assemble/a/r/spantig", *results)
        one = _assembly(tmp_path, "reads", "spantig", "a/r/spantig", {})
        blank = dict.fromkeys(SampleFindings.__annotations__, ())
        sample = SampleFindings(**blank | {"sheet": {"name": "a"}, "assemblies": [one]})
        template = page_environment(tmp_path).get_template("assembly.html.jinja")
        page = template.render(one=one, sample=sample)
        words = " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())
        return page, words, list(_digest([sample]))[1:]

    return render


def test_results_of_the_last_release_are_reported_as_they_were(report):
    page, words, lines = report(RELEASED)
    assert lines == ["  reads, spantig: unique. 2 contigs; N50 5,132,220."]
    assert "<table" not in page
    assert words.startswith(
        "2 contigs; N50 5,132,220. One genome explains the reads. The reads have 1.00% errors, "
        "and are 40x deep. That is more than helps, so 800 of 900 were used."
    )


def test_a_plain_sample_has_its_molecules_and_no_alarm(report):
    page, words, lines = report(PLAIN, [CHROMOSOME])
    assert page.count("<table") == 1
    assert "contig_1 finished 5,132,220 circular 40.0 1.00 Reads close the circle. The" in words
    assert len(lines) == 3


def test_a_mixture_blames_no_repeat_and_lists_what_was_left_out(report):
    _, words, lines = report(MIXED, [CHROMOSOME, PLASMID], [INVERSION])
    assert lines == [
        "  reads, spantig: ambiguous. 2 contigs, a mixture with no clear majority; N50 5,132,220.",
        "    Contig    State        Length  Topology  Depth  Copies",
        "    contig_1  finished  5,132,220  circular   40.0    1.00  Reads close the circle.",
        "    contig_2  mixed        48,488  circular   85.2    2.13  It has two forms.",
        "    Contig    Other form  Share   Start     End  Reads",
        "    contig_2  inversion     49%  19,526  22,449     19  2,923 bases inverted",
        "    1 join rests only on the assumption of the fewest molecules that agree with depth."
        " If you know how many there are, give --molecules.",
        "    discarded.fasta has 5,400 bases in 2 contigs, left out as contamination.",
        "    Set aside: 1,200 reads' adapters, 3 chimeras and 1 junk read.",
        "    Of the reads' bases, 1.23% map nowhere in the assembly, those set aside included.",
    ]
    assert all(" ".join(line.split()) in words for line in lines[1:])
    assert not re.search("repeat|more than helps", words, re.IGNORECASE)


def test_long_tables_are_cut_and_say_so(report):
    _, words, lines = report(PLAIN, [CHROMOSOME] * 1200)
    assert words.count("contig_1") == 50
    assert "These are the first 50. molecules.tsv lists all 1,200." in words
    assert lines[14:] == ["    These are the first 12. molecules.tsv lists all 1,200."]


def test_cells_stay_text_and_may_be_empty(report):
    odd = '"><script>alert(1)</script>'
    page, words, _ = report(
        PLAIN, [(odd, 5, odd, 1, None, odd, odd)], [(odd, 1, 2, odd, 0.001, 2, odd)]
    )
    assert "<script" not in page
    assert "<1%" in words


def isolate(tmp_path, name, summary):
    made = tmp_path / "assemble" / name / "long/spantig"
    for folder in (made, tmp_path / "reads" / name / "long", tmp_path / "inputs" / name):
        folder.mkdir(parents=True)
    write_assembly(made, PLAIN | {"total_length": 50_000} | summary, [CHROMOSOME])
    (tmp_path / "reads" / name / "long/summary.json").write_text("{}")
    write_table(tmp_path / "inputs" / name / "checksums.tsv", ["file"], [])
    read_set = {"title": "long reads", "libraries": ["long"], "simulation": None}
    sheet = {"name": name, "is_isolate": True, "notes": None, "read_sets": {"long": read_set}}
    sheet["libraries"] = {"long": {"name": "long"}}
    return gather(tmp_path, name, sheet, {"audit": {"in_report": False}})


@pytest.mark.parametrize(
    ("summary", "state", "words"),
    [
        ({"discarded_length": 9000, "unexplained": 0.1}, "finished", "9 kb is left out"),
        ({"discarded_length": 90_000, "unexplained": 0.3}, "doubtful", "30% are not in it"),
        ({"unexplained": 0.9}, "doubtful", "90% are not in it"),
        ({"pairs_refused": "..."}, "finished", "pairs are not of this genome"),
        ({"verdict": "incomplete", "depth": 2, "more_reads": 9}, "needs more reads", "at least 9"),
        ({"verdict": "incomplete", "advice": "No use."}, "incomplete", "No use."),
    ],
)
def test_a_row_says_what_a_verdict_leaves_out(tmp_path, summary, state, words):
    (found,) = overview([isolate(tmp_path, "a", summary)])
    assert (found.state, words in found.why) == (state, True)


def test_names_with_a_slash_stay_apart_in_multiqc(tmp_path):
    write_multiqc(tmp_path / "a.json", [Row(name, "failed", "<i>") for name in ("A/1", "B/1")])
    data = json.loads((tmp_path / "a.json").read_text())["data"]
    assert (len(data), "/" in "".join(data), "<" in str(data)) == (2, False, False)
