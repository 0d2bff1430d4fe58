"""What `audit` reads and writes."""

import random
from xml.etree import ElementTree

import pysam
import pytest
from auditing import audited, sequenced

from spantig import InputError
from spantig.formats.topology import read_assembly

from genomes import random_dna, write_fasta

FLYE = "#seq_name\tlength\tcov.\tcirc.\trepeat\nr0\t4\t9\tY\tN\nr1\t4\t9\tN\tN\n"
LINKS = "L\tr0\t-\tr0\t-\t0M\nL\tr1\t+\tr1\t+\t0M\nL\tr1\t+\tr2\t+\t0M\n"


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    """With 300 bases too few, and a name that is no plain word."""
    folder, genome = tmp_path_factory.mktemp("sample"), random_dna(random.Random(1), 9000)
    (folder / "given.fa").write_text(f">=a<b>&é\n{genome[:4000]}{genome[4300:]}\n")
    (folder / "plain.fa").write_text(f">a\n{genome[:4000]}{genome[4300:]}\n")
    return folder, sequenced(folder, [genome], coverage=20)


def test_the_command_lists_each_finding_with_its_picture(tmp_path, sample, spantig_command):
    folder, reads = sample
    (tmp_path / "pictures").mkdir()
    for name in ("finding_7.svg", "mine.svg"):
        (tmp_path / "pictures" / name).touch()
    status, printed, _ = spantig_command("audit", folder / "given.fa", reads, "-o", tmp_path)
    assert (status, "1 fault, 0 doubts" in printed, "deletion: the" in printed) == (0, True, True)
    assert "\n'=a<b>&é\t" in (tmp_path / "findings.tsv").read_text()
    contig, start, _, name, *_ = (tmp_path / "findings.bed").read_text().split("\t")
    assert (contig, name, int(start)) == ("=a<b>&é", "fault:deletion", pytest.approx(4000, abs=30))
    assert {path.name for path in (tmp_path / "pictures").iterdir()} == {
        "finding_1.svg",
        "mine.svg",
    }
    assert "=a<b>&é:" in "".join(
        ElementTree.parse(tmp_path / "pictures/finding_1.svg").getroot().itertext()
    )
    assert not (tmp_path / "assembly.fasta").exists()


def test_its_own_bam_gives_the_findings_of_the_reads_on_any_threads(tmp_path, sample):
    folder, reads = sample
    first = audited(tmp_path, folder / "plain.fa", reads, bam=True, fix=True)
    bam = first.folder / "reads.bam"
    with pysam.AlignmentFile(bam) as file:
        assert file.count("a", 2000, 2001) > 10
        file.reset()
        found = {
            one.query_name: one.get_forward_sequence() for one in file if not one.is_supplementary
        }
    lines = reads.read_text().splitlines()
    assert found == {
        name[1:].split()[0]: text for name, text in zip(lines[::4], lines[1::4], strict=True)
    }
    kinds, second = first.kinds, audited(tmp_path, folder / "plain.fa", bam, threads=3)
    assert (bam.exists(), (first.folder / "assembly.fasta").exists()) == (True, False)
    assert (second.kinds, second.result.depth) == (
        kinds,
        pytest.approx(first.result.depth, 0.02),
    )
    with pytest.raises(InputError, match="not made against"):
        audited(tmp_path, folder / "true.fa", bam)


def test_input_that_cannot_be_audited_gets_one_message(tmp_path, sample, spantig_command):
    (folder, reads), rng = sample, random.Random(2)
    short = write_fasta(tmp_path / "short.fa", [random_dna(rng, 150) for _ in range(20)])
    other = write_fasta(tmp_path / "assembly.fasta", [random_dna(rng, 5000)])
    (tmp_path / "a.sam").write_text("@HD\tVN:1.6\n")
    for arguments, message in (
        ((folder / "given.fa", short), "Give long reads"),
        ((reads, folder / "given.fa"), "Give the assembly first"),
        ((other, tmp_path / "a.sam"), "samtools view -b"),
        ((other, reads), "next to none of the reads map"),
        ((other, reads, "--fix"), "would overwrite the input"),
        ((tmp_path, reads, "--fix"), "would overwrite the input"),
        ((other, reads, "--graph", short), "neither GFA nor"),
    ):
        status, _, printed = spantig_command("audit", *arguments, "-o", tmp_path)
        assert (status, message in printed, printed.count("\n")) == (2, True, 1)


@pytest.mark.parametrize(
    ("name", "text", "shapes"),
    [
        ("info.txt", FLYE, {"r0": True, "r1": False}),
        ("graph.gfa", f"S\tr0\t*\nS\tr1\t*\n{LINKS}", {"r0": True, "r1": False}),
        ("flye.gfa", "H\tVN:Z:1.0\nS\te\t*\nL\te\t+\te\t+\t0M\nP\tr1\te+\t*\n", {"r1": True}),
    ],
)
def test_topology_comes_from_a_table_or_a_graph(tmp_path, name, text, shapes):
    (tmp_path / name).write_text(text)
    genome, found = read_assembly(write_fasta(tmp_path / "a.fa", ["ACGT"] * 3), tmp_path / name)
    assert (found, genome.circular.tolist()) == (
        shapes,
        [shapes.get(n, False) for n in genome.names],
    )


def test_an_assembly_may_be_a_graph_or_the_folder_of_flye(tmp_path):
    write_fasta(tmp_path / "assembly.fasta", ["ACGT"] * 2)
    (tmp_path / "assembly_info.txt").write_text(FLYE)
    assert read_assembly(tmp_path)[1] == {"r0": True, "r1": False}
    (tmp_path / "a.gfa").write_text("S\tutg000001c\tACGT\nS\tutg000002l\tGGCC\n")
    genome, shapes = read_assembly(tmp_path / "a.gfa")
    assert (list(genome), list(shapes.values())) == ([b"ACGT", b"GGCC"], [True, False])
    (tmp_path / "a.gfa").write_text("H\tVN:Z:1.0\nS\ta\tACGT\nS\tb\tACGTEFILPQ\n")
    with pytest.raises(InputError, match=r"a\.gfa, line 3"):
        read_assembly(tmp_path / "a.gfa")
