"""`resolve` and the likelihood of `evaluate`, as a user meets them."""

import json
from xml.etree import ElementTree

import pytest

import spantig
from spantig.formats.graphs import read_graph
from spantig.resolve import piper

from genomes import is_rotation, occurs, random_dna, read_fasta, revcomp, write_fasta
from resolving import either_strand, make_case, write_pairs


def answers(case, tied=False):
    rows = [row for row in case.table("ranking") if row["tied"] == "True" or not tied]
    return [[case.spell(path) for path in row["paths"].split()] for row in rows]


def test_pairs_settle_a_repeat_that_they_span(tmp_path, rng, spantig_command):
    case = make_case(tmp_path, rng, "a R b | c R' d", {"R": 150})
    arguments = case.graph, "--interleaved", case.library.first, "-o", tmp_path / "out"
    status, printed, _ = spantig_command("resolve", *arguments)
    assert (status, "1 resolved, 0 tied" in printed) == (0, True)
    assert case.is_truth(case.contigs("assembly"))
    assert case.is_truth(case.contigs("consensus"))
    assert case.is_truth(case.contigs("answers")[:2])
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert (summary["contigs"], summary["total_length"]) == (2, 6300)
    assert summary["insert_sizes"] == [pytest.approx(300, abs=5)]
    assert ElementTree.parse(tmp_path / "out/tangles.svg").getroot().tag.endswith("svg")


def test_a_longer_repeat_is_a_tie_and_nothing_is_guessed(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R b | c R d", {"R": 700})
    assert case.resolve().tied_tangles == 1
    assert [(row["rank"], row["posterior"]) for row in case.table("ranking")] == [("1", "0.5")] * 2
    assert sum(map(case.is_truth, answers(case, tied=True))) == 1
    for name in ("assembly", "consensus"):
        assert either_strand(case.contigs(name)) == either_strand(case.parts.values())
    gfa, fastg = (read_graph(tmp_path / "out" / name) for name in ("graph.gfa", "assembly.fastg"))
    assert (gfa.segments, gfa.successors) == (fastg.segments, fastg.successors)
    assert len(list(gfa.gfa_links())) == 4


def test_the_assembly_does_not_guess_an_inversion(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R x R' b", {"R": 700})
    assert case.resolve().contigs == 4


def test_depth_counts_identical_copies(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R R R R b", {"a": 5000, "b": 5000, "R": 1000})
    case.resolve()
    (row,) = case.table("tangles")
    assert (row["state"], row["repeat"], row["copies"]) == ("resolved", "R", "4")
    assert abs(float(row["depth_copies"]) - 4) < 3 * float(row["depth_copies_sd"]) < 0.5
    assert case.is_truth(case.contigs("assembly"))


def test_many_short_copies_leave_a_range(tmp_path, rng):
    case = make_case(tmp_path, rng, f"a {'R ' * 25} b", {"R": 70})
    result = case.resolve()
    (row,) = case.table("tangles")
    assert int(row["fewest_copies"]) < 25 < int(row["most_copies"])
    assert "number of copies" in row["explanation"]
    assert result.contigs == 1 < result.consensus_contigs
    assert "tied_tangles=1" in (tmp_path / "out/assembly.fasta").read_text()
    assert all(occurs(text, case.molecules, circular=False) for text in case.contigs("consensus"))


def test_a_circle_closes(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R b R", {"R": 120}, circular=True)
    case.resolve()
    ((header, text),) = read_fasta(tmp_path / "out/assembly.fasta").items()
    assert "circular=true" in header
    assert is_rotation(text, case.molecules[0])


def test_a_deeper_plasmid_is_not_fused_into_the_chromosome(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R p R b", {"a": 4000, "b": 4000, "R": 600})
    a, b, repeat, own = (case.parts[name] for name in "abRp")
    chromosome = write_pairs(tmp_path / "1.fa", rng, [a + repeat + b])
    plasmid = write_pairs(tmp_path / "2.fa", rng, [repeat + own], 120, circular=True)
    case.library.first.write_text(chromosome.first.read_text() + plasmid.first.read_text())
    assert case.resolve().resolved_tangles == 0
    for text in case.contigs("assembly") + case.contigs("consensus"):
        assert occurs(text, [a + repeat + b, 2 * (repeat + own)], circular=False)


@pytest.mark.parametrize("repeat", [150, 700])
def test_a_missing_link_forces_no_join(tmp_path, rng, repeat):
    case = make_case(tmp_path, rng, "a R b | c R d", {"R": repeat})
    case.graph.write_text(case.graph.read_text().replace("L\tR\t+\td\t+\t0M\n", ""))
    assert case.resolve().resolved_tangles == (repeat == 150)
    assert all(occurs(text, case.molecules, circular=False) for text in case.contigs("consensus"))


def test_a_tangle_past_its_limit_is_left_as_it_was(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R b | c R d", {"R": 150})
    assert case.resolve(work_limit=0).unsolved_tangles == 1
    assert "work limit" in case.table("tangles")[0]["explanation"]
    assert either_strand(case.contigs("assembly")) == either_strand(case.parts.values())
    assert len(list(read_graph(tmp_path / "out/graph.gfa").gfa_links())) == 4


def test_answers_that_are_not_listed_still_break_the_consensus(tmp_path, rng, monkeypatch):
    monkeypatch.setattr(piper, "MAX_ANSWERS", 1)
    sizes = {"R": 600, "Q": 100, "x": 100, "y": 100, "z": 100}
    case = make_case(tmp_path, rng, "a Q R x R y R z R b | c Q d", sizes)
    assert case.resolve().tied_tangles == 1
    assert case.table("tangles")[0]["all_listed"] == "False"
    consensus = case.contigs("consensus")
    assert all(occurs(text, case.molecules, circular=False) for text in consensus)
    assert either_strand(case.molecules[1:])[0] in either_strand(consensus)


def test_near_identical_copies_are_rebuilt_from_noisy_reads_alone(tmp_path, rng):
    unit = random_dna(rng, 2500)
    copies = [list(unit) for _ in range(3)]
    for copy in copies:
        for at in rng.sample(range(len(unit)), 20):
            copy[at] = revcomp(copy[at])
    truth = random_dna(rng, 4000) + "".join(map("".join, copies)) + random_dna(rng, 4000)
    genome, libraries = write_fasta(tmp_path / "genome.fa", [truth]), []
    for insert, orientation in ((400, "inward"), (1500, "outward")):
        folder = tmp_path / orientation
        recipe = {"insert_size": insert, "orientation": orientation, "seed": insert}
        spantig.simulate_pairs(genome, folder, read_length=100, coverage=40, **recipe)
        libraries.append(spantig.PairLibrary(*sorted(folder.glob("*.gz"))))
    for threads in (1, 3):
        spantig.resolve_graph(None, tmp_path / str(threads), libraries=libraries, threads=threads)
    (text,) = read_fasta(tmp_path / "1/consensus.fasta").values()
    assert truth[200:-200] in text or truth[200:-200] in revcomp(text)
    for path in (tmp_path / "1").iterdir():
        assert path.read_bytes() == (tmp_path / "3" / path.name).read_bytes()


def test_reads_of_another_genome_draw_a_message(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R b | c R d", {"R": 150})
    foreign = write_pairs(tmp_path / "foreign.fa", rng, [random_dna(rng, 5000)])
    with pytest.raises(spantig.InputError, match="the reads do not belong"):
        case.resolve(libraries=[foreign])
    result = case.resolve(libraries=[case.library, foreign])
    assert any("holds only 0% of the reads of" in own for own in result.warnings)
    assert case.is_truth(case.contigs("assembly"))


def test_the_likelihood_puts_the_truth_first_with_no_reference(tmp_path, rng, spantig_command):
    a, repeat, b = (random_dna(rng, size) for size in (3000, 1000, 3000))
    truth = a + 2 * repeat + b
    library = write_pairs(tmp_path / "pairs.fa", rng, [truth], circular=True)
    drafts = {
        "truth": [truth],
        "turned": [revcomp(truth[777:] + truth[:777])],
        "substituted": [truth[:1000] + revcomp(truth[1000]) + truth[1001:]],
        "deleted": [truth[:1000] + truth[1003:]],
        "collapsed": [a + repeat + b],
        "expanded": [a + 3 * repeat + b],
        "inverted": [a[:1000] + revcomp(a[1000:2000]) + truth[2000:]],
    }
    files = [write_fasta(tmp_path / f"{n}.fa", own, "circular=true") for n, own in drafts.items()]
    files.append(write_fasta(tmp_path / "open.fa", [truth]))
    arguments = "--interleaved", library.first, "-o", tmp_path / "out"
    status, printed, _ = spantig_command("evaluate", *files, *arguments)
    assert (status, "Log-likelihood" in printed) == (0, True)
    rows = json.loads((tmp_path / "out/summary.json").read_text())["assemblies"]
    best, turned, *others = (row["log_likelihood"] for row in rows)
    assert turned == pytest.approx(best, abs=1)
    assert max(others) < best - 20
