"""Reading graphs as assemblers write them."""

import gzip
from pathlib import Path

import pytest

import spantig
from spantig.formats.graphs import read_graph

GFA = "H\tVN:Z:1.0\nS\t1\tAACCGT\tKC:i:9\nS\t2\tTTGACG\nL\t1\t+\t2\t-\t3M\nP\tp\t1+,2-\t*\n"
ONE, TWO = "EDGE_1_length_6_cov_1.5", "EDGE_2_length_6_cov_2"
FASTG = f">{ONE}:{TWO}';\nAAC\nCGT\n>{ONE}';\nACGGTT\n>{TWO}:{ONE}';\nTTGACG\n>{TWO}';\nCGTCAA\n"
SPADES_READS = Path("/usr/share/spades/test_dataset")


@pytest.mark.parametrize(
    "content",
    [
        GFA.encode(),
        FASTG.encode(),
        f"#FASTG:begin;\n{FASTG}#FASTG:end;".encode(),
        gzip.compress(GFA.encode(), mtime=0),
        GFA.replace("\n", " \r\n\r\n").encode("utf-16"),
        GFA.replace("3M", "*").replace("AACCGT", "aaccgt").encode(),
        "".join(reversed(GFA.splitlines(keepends=True))).encode(),
    ],
)
def test_every_spelling_gives_the_same_graph(tmp_path, content):
    (tmp_path / "graph").write_bytes(content)
    graph = read_graph(tmp_path / "graph")
    one, two = (2 * graph.names.index(name) for name in "12")
    assert sorted(graph.links()) == sorted([(one, two + 1, 3), (two, one + 1, 3)])
    assert graph.spell((one, two + 1)) == b"AACCGTCAA"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (GFA.replace("+\t2", "+\t7"), 4, "segment '7', which the file lacks"),
        (GFA.replace("TTGACG", "*\tLN:i:6"), 3, "has no sequence"),
        (GFA.replace("S\t2", "S\t1"), 3, "also on line 2"),
        (GFA.replace("3M", "4M"), 4, "do not share"),
        (GFA.replace("3M", "9M"), 4, "do not share"),
        (GFA.replace("3M", "2M1I"), 4, "not exact"),
        (GFA.replace("\t-\t3M", ""), 4, "not whole"),
        (GFA.replace("KC:i:9", "LN:i:9"), 2, "LN tag"),
        (GFA.replace("TTGACG", "TTEACG"), 3, "not a base"),
        (GFA.replace("1.0", "2.0"), 1, "GFA 2"),
        (FASTG.replace(f":{TWO}'", ":EDGE_7_length_6_cov_2"), 1, "segment '7'"),
        (FASTG.replace("TTGACG\n", ""), 6, "has no sequence"),
        (FASTG[:-3], 8, "two strands"),
        (">contig\nACGT\n", 1, "this is FASTA"),
        ("@read\nACGT\n+\nIIII\n", 1, "not a line of GFA"),
        ("\n", None, "empty"),
    ],
)
def test_a_bad_graph_is_refused_with_its_line(tmp_path, text, line, cause):
    (tmp_path / "graph").write_text(text)
    library = spantig.PairLibrary(tmp_path / "reads are not needed yet")
    with pytest.raises(spantig.InputError, match=cause) as refusal:
        spantig.resolve_graph(tmp_path / "graph", tmp_path / "out", libraries=[library])
    assert refusal.value.line == line


@pytest.mark.skipif(not SPADES_READS.exists(), reason="needs the reads of Debian's spades")
def test_real_reads_give_a_graph_that_can_be_read_again(tmp_path):
    libraries = [spantig.PairLibrary(*sorted(SPADES_READS.glob("ecoli_1K_[12].fq*")))]
    for graph in (None, tmp_path / "built/graph.gfa", tmp_path / "built/assembly.fastg"):
        result = spantig.resolve_graph(
            graph, tmp_path / ("again" if graph else "built"), libraries=libraries
        )
        assert (result.contigs, result.total_length) == (1, 1000)
