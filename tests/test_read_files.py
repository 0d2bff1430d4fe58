"""Reads as a sequencer leaves them: in folders, with empty files, twice over, or as duplex."""

import gzip
import logging
import shutil
import uuid

import pysam
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spantig import InputError, PairLibrary, audit_assembly
from spantig.formats.fastq import read_pairs
from spantig.formats.read_files import find_files, split_mates
from spantig.formats.records import LeftOut
from spantig.formats.results import read_summary
from spantig.formats.sequences import read_reads, store_reads
from spantig.pairs.reading import read_mates
from spantig.stages.inputs import copy_reads

from genomes import random_dna, shotgun, write_fasta

IDS = [str(uuid.UUID(int=number << 100)) for number in range(8)]


def fastq(*records):
    return "".join(f"@{name}\n{bases}\n+\n{'I' * len(bases)}\n" for name, bases in records).encode()


def put(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(gzip.compress(content) if name.endswith(".gz") else content)
    return folder


def both_ways(paths, scratch):
    """In memory and on disk, which must agree."""
    held, stored = read_reads(paths), store_reads(paths, scratch, threads=2)
    assert (list(held), held.intake) == (list(stored), stored.intake)
    return [read.decode() for read in held], held.intake.left_out


def test_a_folder_gives_its_reads_in_order_and_nothing_else(tmp_path):
    files = {
        "a_10.fastq.gz": fastq(("x", "GG")),
        "a_2.FQ": fastq(("x", "CC")),
        "a_1.fq.gz": fastq(("x", "A" * 2000)),
        "deeper/no suffix": fastq(("x", "TT")),
        "._a_2.fq": b"\0\5\x16\7",
        "a_11.fastq.tmp": fastq(("x", "AC"))[:-1],
        "reference.fasta": b">genome\nACGT\n",
        "sequencing_summary.txt": b"filename\tread_id\n",
        "fastq_fail/a.fq": fastq(("x", "AG")),
        "unclassified/a.fq": fastq(("x", "AT")),
    }
    folder = put(tmp_path / "my [reads]", files)
    (folder / "deeper/loop").symlink_to(folder)
    assert both_ways([folder], tmp_path)[0] == ["A" * 2000, "CC", "GG", "TT"]
    assert both_ways([tmp_path / "my */a_1*.gz"], tmp_path)[0] == ["A" * 2000, "GG"]


@pytest.mark.parametrize(
    ("files", "given", "cause"),
    [
        ({"a/x.pod5": b"\x8bPOD"}, "a", "holds no FASTQ, FASTA or BAM"),
        ({"a/x.fq": b""}, "a/*.bam", "fits the pattern"),
        ({"a/x.fq": b"", "a/y.fq.gz": b""}, "a", "none of the 2 files"),
        ({"a/x.fq": fastq(("x dx:i:-1", "AC"))}, "a", "every read is the simplex parent"),
        (
            {f"a/barcode0{n}/x.fq": fastq(("x", "AC")) for n in (1, 2)},
            "a",
            "several barcodes.*init",
        ),
        ({f"fastq_pass/{n}/x.fq": fastq(("x", "AC")) for n in "ab"}, "", "several barcodes"),
        ({"a/x.fq": fastq(("x", "AC")), "a/y.fq": b"@y\nAC\n"}, "a", "y.fq, line 2.*truncated"),
    ],
)
def test_a_folder_that_cannot_be_used_has_its_cause(tmp_path, files, given, cause):
    with pytest.raises(InputError, match=cause):
        read_reads([put(tmp_path, files) / given])


def test_empty_files_and_files_given_twice_are_counted(tmp_path, caplog):
    put(tmp_path, {"r/a.fq": fastq(("x", "AC")), "r/b.fq": b"", "r/c.fq.gz": b"", "r/d.fq.gz": b""})
    put(tmp_path, {"r/same size.fq": fastq(("x", "GT"))})
    shutil.copy(tmp_path / "r/a.fq", tmp_path / "copy.fq")
    with caplog.at_level(logging.WARNING):
        found = both_ways([tmp_path / name for name in ("r", "r/a.fq", "copy.fq")], tmp_path)
    assert found == (["AC", "GT"], LeftOut(empty_files=3, repeated_files=2))
    assert "a.fq is given twice" in caplog.text
    assert "copy.fq is the same as" in caplog.text


@given(st.lists(st.tuples(*[st.integers(0, 7)] * 2, st.sampled_from("pdts"), st.booleans())))
def test_each_molecule_counts_once(tmp_path_factory, rows):
    """Against a plain twin. A read is plain, duplex, tagged as a parent, or renamed by the SRA."""
    records, kept, seen = [("last", "TTT")], [], set()
    parents = {IDS[n] for *ids, kind, _ in rows if kind == "d" for n in ids}
    for first, second, kind, is_long in rows:
        name = f"{IDS[first]};{IDS[second]}" if kind == "d" else IDS[first]
        bases = "ACGT"[first % 4] * (1 + is_long)
        header = {"t": f"{name}\tqs:i:9\tdx:i:-1", "s": f"SRR1.1 {name}/1"}.get(kind, name)
        records.insert(-1, (header, bases))
        if kind != "t":
            kept += [bases] * (name not in parents and (name, bases) not in seen)
            seen.add((name, bases))
    folder = put(tmp_path_factory.getbasetemp(), {"once.fq": fastq(*records)})
    reads, left_out = both_ways([folder / "once.fq"], folder)
    assert reads == [*kept, "TTT"]
    assert left_out.duplex_parents + left_out.repeated_reads == len(rows) - len(kept)


def test_a_tag_is_a_whole_word_and_takes_its_qualities_along(tmp_path):
    text = (
        b"@a dx:i:-1\nACGT\n+\n####\n@b dx:i:-10\nAC\n+\n56\n>c xdx:i:-1\nGG\n@d dx:i:1\nT\n+\n7\n"
    )
    reads = read_reads([put(tmp_path, {"a.fq": text}) / "a.fq"]).in_memory()
    assert (list(reads), reads.qualities.tolist()) == ([b"AC", b"GG", b"T"], [20, 21, 0, 0, 22])


@pytest.mark.parametrize("width", "csi")
def test_the_parents_in_dorados_bam_are_left_out(tmp_path, width):
    header = pysam.AlignmentHeader.from_dict({"HD": {"VN": "1.6"}})
    with pysam.AlignmentFile(tmp_path / "calls.bam", "wb", header=header) as file:
        for bases, tag in (("AA", -1), ("CC", 0), ("GG", 1), ("TT", -1)):
            read = pysam.AlignedSegment.fromstring(
                f"r\t4\t*\t0\t0\t*\t*\t0\t0\t{bases}\t55\tRG:Z:dxc\tML:B:C,100,120", header
            )
            read.set_tag("dx", tag, width)
            file.write(read)
    assert both_ways([tmp_path], tmp_path) == (["CC", "GG"], LeftOut(duplex_parents=2))


def test_depth_and_read_names_are_those_of_the_duplex_reads(tmp_path, rng, spantig_command):
    genome, records = random_dna(rng, 8000), []
    for read in shotgun(rng, genome, 2000, 20):
        first, second = (uuid.UUID(int=rng.getrandbits(128)) for _ in range(2))
        records += [(first, read), (f"{first};{second}", read), (second, read)]
    folder = put(tmp_path / "reads", {"a.fq": fastq(*records[:99]), "b.fq": fastq(*records[99:])})
    _, printed, _ = spantig_command("assemble", folder, "-o", folder / "out")
    assert f"Skipped: {len(records) * 2 // 3} simplex parents of duplex reads." in printed
    assert read_summary(folder / "out")["depth"] == pytest.approx(20, rel=0.1)

    audit_assembly(write_fasta(tmp_path / "g.fa", [genome]), folder, tmp_path / "audit", bam=True)
    with pysam.AlignmentFile(next((tmp_path / "audit").glob("*.bam"))) as file:
        assert {read.query_name for read in file} == {name for name, _ in records[1::3]}
    copy_reads([[str(folder)]], tmp_path / "copy/reads.fastq.gz", paired=False)
    assert len(read_reads([tmp_path / "copy/reads.fastq.gz"])) == len(records) // 3


def test_mate_files_are_told_from_numbered_batches(tmp_path):
    short, other, long = (fastq(own) for own in (("a", "AC"), ("b", "AC"), ("a", "A" * 5000)))
    files = {
        "s_S1_L001_R1_001.fastq.gz": short,
        "s_S1_L001_R2_001.fastq.gz": b"",
        "lone_R1.fq": short,
    }
    files |= {"t_1.fq": short, "t_2.fq": short, "u_1.fq": short, "u_2.fq": other}
    long_files, lanes = split_mates(
        find_files(put(tmp_path, files | {"v_1.fq": long, "v_2.fq": long}))
    )
    assert [lane[1].rpartition("/")[2] for lane in lanes] == ["s_S1_L001_R2_001.fastq.gz", "t_2.fq"]
    assert len(long_files) == 5


def test_pairs_come_from_patterns_and_folders(tmp_path):
    for lane, bases in enumerate(("A" * 40, "", "C" * 40)):
        content = fastq((f"p{lane}", bases)) if bases else b""
        put(tmp_path, {f"s_L{lane}_R{mate}.fq": content for mate in (1, 2)})
    by_patterns = read_mates([PairLibrary(tmp_path / "*_R1.fq", tmp_path / "*_R2.fq")])
    assert list(by_patterns) == [b"A" * 40] * 2 + [b"C" * 40] * 2
    assert list(read_mates([PairLibrary(tmp_path)])) == list(by_patterns)
    with pytest.raises(InputError, match="Give each file its mate"):
        list(read_pairs(tmp_path / "*_R1.fq", tmp_path / "s_L0_R2.fq"))
