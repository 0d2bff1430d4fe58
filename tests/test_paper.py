"""The plan of the papers' tables, and their arithmetic. tests/system runs them."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spantig.formats.tables import read_table, write_table
from spantig.paper.experiments.calibration import consensus_error, extension_error_bound
from spantig.paper.experiments.pdr_checks import plain_sum
from spantig.paper.experiments.phasing import phasing
from spantig.paper.experiments.trials import matching_share
from spantig.paper.jobs.checks import check_paper
from spantig.paper.jobs.plan import NOT_RUN, PAPERS, YOURS, Entry
from spantig.paper.jobs.whole import plan_paper
from spantig.paper.tables import published
from spantig.paper.tables.exhibits import Column, Table, decimal, whole
from spantig.paper.tables.latex import escape
from spantig.paper.tables.writing import write_paper
from spantig.project.assemblers import Assembler
from spantig.project.faults import Faults
from spantig.project.settings import load_settings

from genomes import random_dna, write_fasta
from mates import substitute
from projects import ASSEMBLERS
from twins import pdr as twin

PEERS = {name: Assembler(["pairs"], [name]) for name in ("abyss", "velvet", "soapdenovo2", "sga")}
PEERS |= {name: Assembler(["nanopore-hq"], [name]) for name in ("flye", "miniasm", "wtdbg2", "own")}


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SPANTIG_DATA", raising=False)

    def planned(is_found=lambda program: True, **section):
        faults = Faults()
        settings = load_settings({"paper": section}, faults)
        check_paper(settings, ASSEMBLERS | PEERS, faults)
        return plan_paper(settings, ASSEMBLERS | PEERS, is_found), faults.lines()

    return planned


@pytest.mark.parametrize("scale", ["quick", "default", "full"])
def test_only_the_papers_own_data_needs_no_note(plan, scale):
    entries = plan(scale=scale)[0].entries
    assert [own for own in entries if own.data != PAPERS and not own.note] == []
    assert [own for own in entries if own.data == NOT_RUN and own.paths] == []


def test_only_the_full_scale_downloads(plan):
    for scale, downloads in (("default", False), ("full", True)):
        assert any(own.accessions for own in plan(scale=scale)[0].samples.values()) == downloads


def test_two_runs_of_one_plant_are_one_progeny(plan):
    (cross,) = (own for own in plan(scale="full")[0].samples.values() if "SRR611118" in own.progeny)
    runs = [[Path(file).name for (file,) in own.reads.files] for own in cross.progeny.values()]
    assert (len(runs), sum(map(len, runs))) == (30, 31)
    assert ["SRR611118.fastq.gz", "SRR616982.fastq.gz"] in runs


def test_a_missing_peer_or_genome_is_named(plan):
    notes = {own.note for own in plan(lambda program: program != "velvet")[0].entries}
    assert "velvet is not installed." in notes
    assert "It needs genomes/yeast_s288c.fa.gz under SPANTIG_DATA." in notes


def test_users_add_genomes_assemblers_and_assemblies(plan):
    Path("g.fa").touch()
    genomes, assemblies = (
        {"my bug": "g.fa", "salmonella": "NC_003197.2"},
        {"worm": {"Canu": "g.fa"}},
    )
    planned, faults = plan(scale="full", genomes=genomes, assemblers=["own"], assemblies=assemblies)
    yours = {(own.study, own.key["genome"]) for own in planned.entries if own.data == YOURS}
    assert yours >= {("limits", "Salmonella"), ("exact_trials", "my bug"), ("metrics", "worm")}
    assert any(path.endswith("yeast/long/own") for path in planned.inputs())
    assert faults == []

    faults = plan(genomes={"a": "none.fa"}, assemblers=["ovn"], data="nowhere")[1]
    assert [word for word in ("'none.fa'", "'ovn'", "'nowhere'") if word not in str(faults)] == []


def test_published_values_reach_the_page_and_no_table(plan, tmp_path):
    planned, _ = plan(scale="full")
    entries = [Entry(own.study, own.key, NOT_RUN, "No.", {}) for own in planned.entries]
    write_paper(tmp_path / "out", entries, planned.section | {"seed": 1})
    for path in published.FOLDER.glob("*.tsv"):
        theirs, ours = read_table(path), read_table(tmp_path / "out" / path.name)
        assert theirs[0].keys() - {"published_as"} <= ours[0].keys()
        assert (tmp_path / "out" / path.with_suffix(".tex").name).exists()
    assert "4,938,920" in (tmp_path / "out/index.html").read_text()
    assert not any("4938920" in own.read_text() for own in (tmp_path / "out").glob("*.tsv"))
    # At this scale, each published row has a row of ours, if only to say why it was not run.
    page = (tmp_path / "out/index.html").read_text()
    assert page.count("published only") == len(
        read_table(published.FOLDER / "xie2019_table_3.5.tsv")
    )


def test_a_row_meets_the_published_one_of_its_keys():
    keys = {"genome": Column("Genome"), "read_length": whole("Read length")}
    row = {"genome": "M. maripaludis", "read_length": 4279}
    first, *others = published.beside_published(Table("lam2014_table_2", "", keys, {}, [row]))
    assert (first.ours, first.published["percent_match"], len(others)) == (row, "99.97", 11)


def test_latex_keeps_text_as_text():
    assert escape("a_b & 5% \\x{é}\n基") == r"a\_b \& 5\% \textbackslash{}x\{\'{e}\} (U+57FA)"


def test_a_match_is_judged_from_any_start_and_refuses_a_swap(rng):
    circle = random_dna(rng, 10_000).encode()
    turned = circle[3000:5000] + circle[5003:] + circle[:3000]
    assert matching_share(turned, circle) == pytest.approx(0.9997)
    assert matching_share(circle[:2000] + circle[6000:] + circle[2000:6000], circle) is None


def test_a_repeat_to_phase_has_flanks_of_its_own(rng, tmp_path):
    """The copies are close, and go on past an indel, where the flanked repeat of 600 ends."""
    repeat, near = random_dna(rng, 300), random_dna(rng, 1000)
    copies = [repeat, substitute(repeat, 150)]
    copies += [near, substitute(near[:600], 400) + near[605:]]
    genome = write_fasta(
        tmp_path / "g.fa", ["".join(own + random_dna(rng, 1500) for own in copies)]
    )
    found = phasing(tmp_path, genome, 600, 400, [(500, 50)], [1])
    assert (300 <= found["length"] < 320, found["outcomes"]) == (True, ["success"])


def test_a_negative_number_stays_a_number(tmp_path):
    write_table(tmp_path / "t.tsv", ["r"], [[decimal("r", 2).for_spreadsheet(-1234.5)]])
    assert (tmp_path / "t.tsv").read_text() == "r\n-1234.50\n"


def test_errors_of_phasing_fall_with_depth():
    assert consensus_error(0.1, 5, seed=1) > 0.9 > 0.05 > consensus_error(0.1, 60, seed=1)
    assert extension_error_bound(0.01, 3) == pytest.approx(3 * 3 * 0.02**2)


@given(
    st.lists(
        st.tuples(*[st.integers(0, 1)] * 2, st.integers(0, 30), st.sampled_from([1, -1])),
        max_size=20,
    )
)
def test_the_plain_sum_is_the_definition(places):
    segments = [
        (record, n, n + 1, contig, at, direction)
        for n, (record, contig, at, direction) in enumerate(places)
    ]
    summed = plain_sum(np.array(segments, np.int64).reshape(-1, 6))
    assert summed == pytest.approx(twin.summed_score(segments, [0, 0], [0, 0]))
