import bz2
import gzip
import lzma
import os
import subprocess
import sys
import threading

import pysam
import pytest
from hypothesis import given
from hypothesis import strategies as st
from xopen import xopen

from spantig import InputError, _core
from spantig.formats import sequences, streams
from spantig.formats.sequences import read_genome, read_reads

from genomes import genbank

RECORDS = {"one": b"ACGTACGTTTGACCA", "two": b"GGGCATNNAC"}
FASTA = b">one first\nACGTACGTTTGACCA\n>two\nGGGCATNNAC\n"
FASTQ = b"@one first\nACGTACGTTTGACCA\n+\n@>+IIIIIIIIIIII\n@two\nGGGCATNNAC\n+two\n+IIIIIIIII\n"


def zstd(content, folder):
    with xopen(folder / "packed.zst", "wb", threads=0) as file:
        file.write(content)
    return (folder / "packed.zst").read_bytes()


def bgzip(content, folder):
    with pysam.BGZFile(str(folder / "packed.gz"), "wb") as file:
        file.write(content)
    return (folder / "packed.gz").read_bytes()


def bam(folder, flag=4):
    header = {"HD": {"VN": "1.6"}, "SQ": [{"SN": "chr", "LN": 100}]}
    with pysam.AlignmentFile(str(folder / "reads.bam"), "wb", header=header) as file:
        for name, sequence in RECORDS.items():
            read = pysam.AlignedSegment()
            read.query_name, read.query_sequence, read.flag = name, sequence.decode(), flag
            file.write(read)
    return (folder / "reads.bam").read_bytes()


COMPRESSIONS = {
    "gzip": lambda content, _: gzip.compress(content),
    "bgzip": bgzip,
    "bzip2": lambda content, _: bz2.compress(content),
    "xz": lambda content, _: lzma.compress(content),
    "zstd": zstd,
}
FORMS = {
    "plain": lambda text: text,
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "cr": lambda text: text.replace(b"\n", b"\r"),
    "bom": lambda text: b"\xef\xbb\xbf" + text,
    "utf-16": lambda text: text.decode().encode("utf-16"),
    "utf-16 be with crlf": lambda text: ("\ufeff" + text.decode().replace("\n", "\r\n")).encode(
        "utf-16-be"
    ),
    "utf-16 with no mark": lambda text: text.decode().encode("utf-16-le"),
    "lower case": bytes.lower,
    "narrow lines": lambda text: text.replace(b"GTTT", b"GT\nTT").replace(b"+II", b"+\nII", 1),
    "blank lines": lambda text: b"\n\n" + text.replace(b"\n", b"\n \n"),
    "trailing spaces": lambda text: text.replace(b"\n", b" \t\n"),
    "no final newline": bytes.rstrip,
    "latin-1 description": lambda text: text.replace(b"first", "très\tbien".encode("latin-1")),
    "utf-8 description": lambda text: text.replace(b"first", "大腸菌".encode()),
    "ambiguity codes": lambda text: text.replace(b"NN", b"Ry"),
    "rna": lambda text: text.replace(b"T", b"U"),
    "two gzip members": lambda text: gzip.compress(text[:20]) + gzip.compress(text[20:]),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text)),
    "utf-16 in gzip": lambda text: gzip.compress(text.decode().encode("utf-16")),
}


def records_in(path):
    genome = read_genome(path)
    return dict(zip(genome.names, genome, strict=True))


def saved(folder, content, name="input.txt"):
    (folder / name).write_bytes(content)
    return folder / name


@pytest.mark.parametrize("chunk", [3, 1 << 20])
@pytest.mark.parametrize("text", [FASTA, FASTQ], ids=["fasta", "fastq"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(tmp_path, monkeypatch, form, text, chunk):
    monkeypatch.setattr(streams, "_CHUNK", chunk)
    assert records_in(saved(tmp_path, FORMS[form](text))) == RECORDS


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_compression_is_told_by_content(tmp_path, compression):
    assert (
        records_in(saved(tmp_path, COMPRESSIONS[compression](FASTQ, tmp_path), "x.fa")) == RECORDS
    )
    assert records_in(saved(tmp_path, FASTQ, "plain.gz")) == RECORDS


@pytest.mark.parametrize("lost", [1, 12, 28])
@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_a_truncated_archive_is_refused(tmp_path, compression, lost):
    with pytest.raises(InputError, match="truncated"):
        read_reads([saved(tmp_path, COMPRESSIONS[compression](FASTA, tmp_path)[:-lost])])


def test_unaligned_bam(tmp_path):
    assert records_in(saved(tmp_path, bam(tmp_path))) == RECORDS
    with pytest.raises(InputError, match="truncated"):
        read_reads([saved(tmp_path, bam(tmp_path)[:-28])])
    with pytest.raises(InputError, match="samtools fastq"):
        read_reads([saved(tmp_path, bam(tmp_path, flag=16))])


def test_a_named_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Thread(target=saved, args=(tmp_path, gzip.compress(FASTA), "pipe"))
    writer.start()
    assert records_in(tmp_path / "pipe") == RECORDS
    writer.join()


def test_standard_input(tmp_path):
    command = [sys.executable, "-m", "spantig", "pdr", saved(tmp_path, FASTA), "-"]
    done = subprocess.run(command, input=lzma.compress(FASTQ), capture_output=True, check=True)
    assert b"base for base" in done.stdout


def test_an_odd_path_in_a_read_only_folder_with_a_stale_index(tmp_path):
    folder = tmp_path / "génomes [1] (a)"
    folder.mkdir()
    path = saved(folder, FASTA, "my genome.fa")
    saved(folder, b"one\t3\t5\t3\t4\n", "my genome.fa.fai")
    folder.chmod(0o555)
    assert records_in(path) == RECORDS
    assert len(list(folder.iterdir())) == 2
    folder.chmod(0o755)


def test_empty_reads_are_counted_and_duplicate_names_are_harmless(tmp_path):
    first = saved(tmp_path, b"@r\n\n+\n\n@r\nAC\n+\nII\n", "a")
    reads = read_reads([first, saved(tmp_path, b">r\n>r\nGT\n>r", "b")])
    assert (list(reads), reads.intake.left_out.empty_reads) == ([b"AC", b"GT"], 3)


def test_topology_comes_from_headers_unless_it_is_given(tmp_path):
    path = saved(
        tmp_path, b">a circular=true\nA\n>b [topology=circular]\nC\n>c circular=false\nG\n"
    )
    assert read_genome(path).circular.tolist() == [True, True, False]
    assert not read_genome(path, "linear").circular.any()
    assert read_genome(path, "circular").circular.all()


@pytest.mark.parametrize(
    ("content", "cause", "line"),
    [
        (b"", "no sequence", None),
        (b">only a header\n", "no sequence", None),
        (gzip.compress(b"", mtime=0), "no sequence", None),
        (b">a\nNNNN\n", "every base is N", None),
        (b">p\nACGT\nMKVLAAGIE\n", "'L' is not a base.*protein", 3),
        (b">p\nMKVRSWYKKA\n", "protein", None),
        (b"Dear colleague,\n", "expected a header", 1),
        (b"\x89PNG\r\n\x1a\n\0\0", "expected a header", 1),
        (b">a\nAC-GT\n", "alignment gaps", 2),
        (b">a\nACGT>b\nAC\n", "joined without a newline", 2),
        (b">a x\nAC\r\n\r\n>a y\nGT\n", "'a' is also on line 1", 4),
        (FASTQ[:-4], "truncated", 8),
        (b"@a\nACGT\n", "truncated", 2),
        (b"@a\nACGT\n+\nII\n@second\nAC\n+\nII\n", "one quality for each base", 5),
        (FASTA.decode().encode("utf-16")[:-1], "truncated", None),
    ],
)
def test_bad_input_is_refused_with_its_cause(tmp_path, content, cause, line):
    path = saved(tmp_path, content)
    with pytest.raises(InputError, match=cause) as refusal:
        read_genome(path)
    assert (refusal.value.path, refusal.value.line) == (str(path), line)


def test_reading_stops_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(sequences, "MAX_GENOME_BASES", 20)
    with pytest.raises(InputError, match="over 20 bases"):
        read_genome(saved(tmp_path, FASTA))


@given(
    st.lists(st.text("ACGTNacgtnRYU", max_size=80), max_size=5),
    st.booleans(),
    st.integers(1, 90),
    st.integers(1, 40),
)
def test_the_parser_returns_what_was_written(records, fastq, width, chunk):
    def wrapped(text):
        return "".join(text[i : i + width] + "\n" for i in range(0, len(text), width))

    text = "".join(
        f"@r\n{wrapped(r)}+\n{wrapped(('@+>' * 30)[: len(r)])}" if fastq else f">r\n{wrapped(r)}"
        for r in records
    ).encode()
    parser = _core.SequenceParser(_core.Keep.BASES)
    for start in range(0, len(text), chunk):
        parser.feed(text[start : start + chunk])
    parser.end_file()
    bases, offsets, _, _, empty = parser.take()
    plain = [r.upper().translate(str.maketrans("RYU", "NNT")).encode() for r in records if r]
    assert (list(sequences.Sequences(bases, offsets)), empty) == (plain, records.count(""))


GENBANK = genbank("NC_1.1", "ACGTN" * 30) + genbank("NC_2.3", "GGCAT", "linear")


@pytest.mark.parametrize(
    "form", ["plain", "crlf", "bom", "utf-16", "no final newline", "gzip twice"]
)
def test_genbank_gives_names_bases_and_topology(tmp_path, monkeypatch, form):
    monkeypatch.setattr(streams, "_CHUNK", 50)
    genome = read_genome(saved(tmp_path, FORMS[form](GENBANK)))
    assert (genome.names, genome.circular.tolist()) == (["NC_1.1", "NC_2.3"], [True, False])
    assert list(genome) == [b"ACGTN" * 30, b"GGCAT"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GENBANK[:-5], "truncated"),
        (GENBANK.replace(b" 150 bp", b" 151 bp"), "'NC_1' has 150 of its 151 bases"),
        (GENBANK.replace(b" bp ", b" aa "), "protein"),
        (GENBANK.partition(b"ORIGIN")[0] + b"//\n", "has no sequence"),
    ],
)
def test_bad_genbank_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_genome(saved(tmp_path, content))
