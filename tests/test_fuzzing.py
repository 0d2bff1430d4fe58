"""Each parser that is written here reads a damaged file, or refuses it with one clear error.

SPANTIG_FUZZ sets how many files each gets.
"""

import os
from contextlib import chdir, suppress
from functools import partial

import pysam
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spantig import SpantigError
from spantig.formats.aligned_reads import aligned_as_text
from spantig.formats.fastq import read_pairs
from spantig.formats.graphs import read_graph
from spantig.formats.sequences import read_genome, read_reads
from spantig.formats.sheets import read_sheet
from spantig.formats.snps import read_snps
from spantig.formats.streams import byte_chunks
from spantig.formats.topology import read_assembly
from spantig.formats.vcf import read_allele_depths
from spantig.options.refine import RefineOptions
from spantig.project.faults import Faults
from spantig.project.settings import load_settings
from spantig.refine.tally import tally_alignments

from crosses import genome_of

TEXT = "ACGTTGCAAGGCTTAACCGGATATCGCGTAGCTAGGATCC"
DRAFT = genome_of({"a": TEXT.encode(), "b": TEXT[::-1].encode()})
FASTQ = b"@r/1\nACGTN\n+\nIIII#\n@r/2 x\nAC\nGT\n+r\n@I\n+I\n"
VCF = (
    b"##fileformat=VCFv4.2\n##contig=<ID=a,length=40>\n##contig=<ID=b,length=40>\n"
    b"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tp\tq\n"
    b"a\t2\t.\tC\tT,G\t.\t.\t.\tGT:AD\t0:3,0,1\t1:0,4,.\nb\t1\t.\tC\tA\t.\tPASS\t.\tAD\t.\t1,2\n"
)
SAM = (
    "@SQ\tSN:a\tLN:40\n@SQ\tSN:b\tLN:40\n@RG\tID:1\tSM:p\n@PG\tID:x\tPN:x\tVN:1\n"
    f"r\t99\ta\t1\t60\t20M\t=\t11\t30\t{TEXT[:20]}\t{'I' * 20}\tNM:i:0\tXB:B:s,1,2\n"
    f"r\t147\ta\t11\t60\t2S8M1I4M1D5M\t=\t1\t-30\t{TEXT[8:28]}\t*\tXA:Z:b,+1,20M,0;\n"
    "s\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n"
)
WORDS = [
    b"\n",
    b"\t",
    b"\r",
    b"\0",
    b"\xff",
    b"-",
    b"*",
    b'"',
    b"0",
    b"9" * 25,
    b"\xff\xff\xff\x7f",
]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 9999), st.integers(0, 6), st.sampled_from(WORDS) | st.binary(max_size=3)
    ),
    min_size=1,
    max_size=4,
)


def as_bam(folder):
    (folder / "a.sam").write_text(SAM)
    pysam.view("--no-PG", "-bo", str(folder / "a.bam"), str(folder / "a.sam"), catch_stdout=False)
    return (folder / "a.bam").read_bytes()


def as_unpacked_bam(folder):
    as_bam(folder)
    return b"".join(byte_chunks(folder / "a.bam"))


def tally(path):
    return tally_alignments(path, DRAFT, lambda: path, RefineOptions(), path.parent)


def load_config(path):
    with chdir(path.parents[1]):
        return load_settings({}, Faults()).values


PARSERS = {
    "FASTA": (read_genome, b">a circular=true\nACGTRY\nacgu\n\n>b x\r\nNNAC\r\n"),
    "FASTQ": (lambda path: read_reads([path]), FASTQ),
    "mates": (lambda path: list(read_pairs(path, None)), FASTQ),
    "GFA": (
        read_graph,
        b"H\tVN:Z:1.0\nS\t1\tACGTA\tLN:i:5\nS\t2\tTACC\nL\t1\t+\t2\t+\t2M\nP\tp\t1+,2+\t*\n",
    ),
    "FASTG": (
        read_graph,
        b">EDGE_1:EDGE_2;\nACGTA\n>EDGE_1';\nTACGT\n>EDGE_2;\nTACC\n>EDGE_2':EDGE_1';\nGGTA\n",
    ),
    "VCF": (lambda path: read_allele_depths(path, DRAFT), VCF),
    "SNPs": (
        lambda path: read_snps(path, DRAFT),
        b"record\tat\tone\tother\na\t2\tC\tT\nb\t1\tA\tC\n",
    ),
    "BGZF": (tally, as_bam),
    "BAM": (tally, as_unpacked_bam),
    "aligned reads": (
        lambda path: read_reads([path], partial(aligned_as_text, DRAFT)),
        as_unpacked_bam,
    ),
    "contigs as GFA": (
        read_assembly,
        b"S\ta\tACGTA\nS\tb\tTACC\nL\ta\t+\ta\t+\t0M\nP\tp\ta+,b+\t*\n",
    ),
    "sheet": (
        lambda path: read_sheet(path, ["sample", "reads"]),
        b'title\nSample;reads\n"a b";x.fa\n\n007;\n',
    ),
    "config": (
        load_config,
        b"seed: 2\nplan: &p {read_length: [500, 9]}\ncrosses:\n  x:\n    progeny: 3\n",
    ),
}


@pytest.mark.parametrize("kind", PARSERS)
def test_a_damaged_file_is_read_or_refused(tmp_path, kind):
    read, whole = PARSERS[kind]
    whole, path = whole(tmp_path) if callable(whole) else whole, tmp_path / "config/config.yaml"
    path.parent.mkdir()
    path.write_bytes(whole)
    assert read(path)

    @settings(max_examples=int(os.environ.get("SPANTIG_FUZZ", "150")))
    @given(EDITS, st.booleans())
    def damage(edits, in_place):
        text = bytearray(whole)
        for place, lost, new in edits:
            at = place % (len(text) + 1)
            text[at : at + (len(new) if in_place else lost)] = new
        path.write_bytes(text)
        with suppress(SpantigError):  # anything else fails the test
            read(path)

    damage()
