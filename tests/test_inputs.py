import gzip

import numpy as np
import pysam
import pytest

from spantig import InputError
from spantig.contiguity import n50
from spantig.formats.results import read_summary
from spantig.stages.inputs import copy_reads
from spantig.stages.progeny import collect_alignments

from genomes import write_fasta


def copied(folder, *contents, paired):
    paths = [folder / f"in{number}" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    names = [str(path) for path in paths]
    copy_reads(
        [names] if paired else [[name] for name in names], folder / "out/reads.gz", paired=paired
    )
    return gzip.decompress((folder / "out/reads.gz").read_bytes()).decode().split(), read_summary(
        folder / "out"
    )


def test_a_library_is_pooled_with_its_qualities(tmp_path):
    wrapped = "@x é\r\nac\r\ngu\r\n+\r\n@+\r\n#5\r\n@empty\r\n\r\n+\r\n\r\n".encode("utf-16")
    lines, summary = copied(tmp_path, wrapped, gzip.compress(b">x\nGRT"), paired=False)
    assert lines == ["@read_1", "ACGT", "+", "@+#5", "@read_2", "GNT", "+", "III"]
    assert [summary[key] for key in ("reads", "total_length", "n50", "empty_reads")] == [2, 7, 4, 1]


@pytest.mark.parametrize(
    "files",
    [
        (b">a/1\nAA\n>b/1\n>c/1\nCC\n", b">a/2\nTT\n>b/2\nAC\n>c/2\nGG\n"),
        (b">a 1:N\nAA\n>a 2:N\nTT\n>b.f\nAC\n>b.r\n>c_R1\nCC\n>c_R2\nGG\n",),
    ],
)
def test_an_empty_read_takes_its_mate_with_it(tmp_path, files):
    lines, summary = copied(tmp_path, *files, paired=True)
    assert lines[::4] == ["@read_1/1", "@read_1/2", "@read_2/1", "@read_2/2"]
    assert (lines[1::4], summary["empty_reads"]) == (["AA", "TT", "CC", "GG"], 2)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ((b">a\nA\n>b\nC\n", b">a\nT\n"), "in1: the file ends after 1 read, and .*in0 has more"),
        ((b">a\nA\n", b">a\nT\n>b\nC\n"), "in0: the file ends after 1 read, and .*in1 has more"),
        ((b">a\nA\n>a\nT\n>b\nC\n",), "the last read has no mate"),
        ((b">a\nA\n>b\nC\n", b">a\nT\n>c\nC\n"), "pair 2 is made of 'b' and 'c'"),
        ((b">a\nA\n", b"@a\nTT\n+\nI"), "truncated"),
        ((b">a\nA\n>b\n", b">a\n>b\nA\n"), "every pair has an empty read"),
    ],
)
def test_bad_mates_are_refused_and_leave_nothing(tmp_path, files, cause):
    with pytest.raises(InputError, match=cause):
        copied(tmp_path, *files, paired=True)
    assert not list((tmp_path / "out").iterdir())


def test_n50():
    assert [n50(np.array(lengths)) for lengths in ([7], [2, 8, 3, 3], [2, 8, 3, 4])] == [7, 8, 4]
    assert n50(np.array([10, 1]), np.array([1, 11])) == 1


def collected(folder, contigs, keep=None):
    draft = write_fasta(folder / "draft.fa", ["ACGT" * 5, "GGC" * 5])
    header = (
        {"SQ": [{"SN": name, "LN": length} for name, length in contigs]}
        if contigs
        else {"HD": {"VN": "1.6"}}
    )
    with pysam.AlignmentFile(str(folder / "in.bam"), "wb", header=header) as file:
        for flag in (0, 4, 256) if contigs else (4,):
            read = pysam.AlignedSegment()
            read.query_name, read.query_sequence, read.flag = "a", "ACGT", flag
            if flag != 4:
                read.reference_id, read.reference_start, read.cigarstring = 0, 0, "4M"
            file.write(read)
    (folder / "in.bam").write_bytes((folder / "in.bam").read_bytes()[:keep])
    collect_alignments(str(folder / "in.bam"), str(draft), folder / "out", given=True, threads=1)
    return read_summary(folder / "out")


def test_alignments_may_list_the_contigs_in_any_order(tmp_path):
    summary = collected(tmp_path, [("r1", 15), ("r0", 20)])
    assert (summary["reads"], summary["aligned_reads"]) == (2, 1)


@pytest.mark.parametrize(
    ("contigs", "keep", "cause"),
    [
        (
            [("r0", 20), ("r1", 16)],
            None,
            "not made against.*'r1' has 16 bases here and 15 bases there",
        ),
        ([("r0", 20)], None, "'r1' has no record here"),
        ([("r0", 20), ("r1", 15), ("r2", 9)], None, "'r2' has 9 bases here and no record there"),
        ([], None, "not aligned"),
        ([("r0", 20), ("r1", 15)], -40, "not whole"),
    ],
)
def test_alignments_against_another_draft_are_refused(tmp_path, contigs, keep, cause):
    with pytest.raises(InputError, match=cause):
        collected(tmp_path, contigs, keep)
    assert not (tmp_path / "out").exists()
