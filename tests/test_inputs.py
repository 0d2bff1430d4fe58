import gzip

import numpy as np
import pytest

from spantig import InputError
from spantig.formats.results import read_summary
from spantig.stages.inputs import copy_reads
from spantig.stats.contiguity import n50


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
