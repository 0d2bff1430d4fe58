"""Refine from aligned reads, in each form that people bring them."""

import shutil
import subprocess
import sys

import pysam
import pytest

from spantig import InputError, UsageError, refine_draft, simulate_cross
from spantig.formats.results import read_summary
from spantig.formats.sequences import read_genome, write_genome
from spantig.formats.tables import read_table
from spantig.refine.records import FILES

from crosses import Cross, random_genome, rebuilt, texts_of
from genomes import revcomp

GENOME = random_genome([60_000, 50_000])


@pytest.fixture(scope="module")
def cross(tmp_path_factory):
    """A folder with a simulated cross, a BAM file for each progeny, and what refine makes of it."""
    folder = tmp_path_factory.mktemp("cross")
    write_genome(folder / "genome.fa", GENOME)
    model = {"cm_per_mb": 1500, "contig_length": 20_000, "misjoins": 1, "conversions_per_mb": 0}
    simulate_cross(folder / "genome.fa", folder, progeny=24, coverage=2, **model)
    for reads in folder.glob("*.fastq.gz"):
        command = ["-m", "spantig.fallbacks.minimap2", "-ax", "sr", folder / "draft.fasta", reads]
        with (folder / "a.sam").open("wb") as file:
            subprocess.run([sys.executable, *command], stdout=file, check=True)
        pysam.sort("-o", str(reads).replace(".fastq.gz", ".bam"), str(folder / "a.sam"))
    refine_draft(folder / "draft.fasta", bams(folder), folder / "out", threads=1)
    return folder


def bams(folder):
    return sorted(folder.glob("*.bam"))


def results(folder):
    return [(folder / name).read_bytes() for name in (*FILES, "progeny.tsv", "linkage.svg")]


def rewritten(source, target, mode="wb", order=list, contigs=list, **options):
    with pysam.AlignmentFile(str(source)) as file:
        header = pysam.AlignmentHeader.from_dict({"SQ": contigs(file.header.to_dict()["SQ"])})
        reads = [pysam.AlignedSegment.fromstring(read.to_string(), header) for read in file]
    with pysam.AlignmentFile(str(target), mode, header=header, **options) as file:
        for read in order(reads):
            file.write(read)
    return target


def test_the_cut_is_where_reads_are_clipped(cross):
    (misjoin,) = (row for row in read_table(cross / "truth.tsv") if int(row["start"]))
    (cut,) = read_table(cross / "out/breaks.tsv")
    assert (cut["contig"], cut["placed_by"]) == (misjoin["contig"], "clipping")
    assert abs(int(cut["position"]) - int(misjoin["start"])) <= 5
    summary = read_summary(cross / "out")
    assert (summary["breaks"], summary["joins"], summary["scaffolds"]) == (1, 3, 2)
    made = texts_of(read_genome(cross / "out/assembly.fasta"))
    assert rebuilt(cross / "out", texts_of(read_genome(cross / "draft.fasta"))) == made


def test_pairs_span_the_gaps_between_contigs_that_abut(cross):
    links = read_table(cross / "out/links.tsv")
    assert {(row["sized_by"], abs(int(row["gap"])) < 40) for row in links} == {("pairs", True)}
    assert (cross / "out/assembly.agp").read_text().count("\tyes\tmap;paired-ends\n") == len(links)


def test_cram_sam_header_order_and_threads_change_nothing(cross, tmp_path, spantig_command):
    def by_place(reads):
        return sorted(reads, key=lambda read: (read.reference_id % 99, read.reference_start))

    one, two, three, *rest = bams(cross)
    draft = shutil.copy(cross / "draft.fasta", tmp_path / "moved.fa")
    files = [
        rewritten(one, tmp_path / f"{one.stem}.cram", "wc", reference_filename=str(draft)),
        rewritten(two, tmp_path / f"{two.stem}.sam", "w"),
        rewritten(three, tmp_path / three.name, order=by_place, contigs=lambda own: own[::-1]),
    ]
    draft.unlink()
    command = "refine", cross / "draft.fasta", *files, *rest, "-o", tmp_path / "out", "-t", 3
    status, printed, _ = spantig_command(*command)
    assert (status, "Breaks: 1. Joins: 3" in printed) == (0, True)
    assert results(tmp_path / "out") == results(cross / "out")


def test_a_progeny_with_no_reads_is_left_out(cross, tmp_path):
    none = rewritten(bams(cross)[0], tmp_path / "none.bam", order=lambda reads: [])
    result = refine_draft(cross / "draft.fasta", [none, *bams(cross)], tmp_path / "out")
    assert (result.left_out, result.joins) == ({"none": "empty"}, 3)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("unsorted", "not sorted by position: record .* Run `samtools sort`"),
        ("truncated", "truncated.* Copy it again"),
        ("without its end", "truncated.* Copy it again"),
        ("empty", "is empty"),
        ("reads", "not BAM, CRAM or VCF. Align"),
        ("longer contig", "not made against .*'contig_1' has .* Align the reads to that draft"),
        ("more contigs", "not made against .*'more' has 9 bases here and no record there"),
    ],
)
def test_bad_alignments_get_the_cause_and_the_remedy(cross, tmp_path, fault, cause):
    good, bad = bams(cross)[0], tmp_path / "bad.bam"
    cut = {"truncated": 9000, "without its end": -28, "empty": 0}
    if fault in cut:
        bad.write_bytes(good.read_bytes()[: cut[fault]])
    elif fault == "reads":
        shutil.copy(cross / "progeny_001.fastq.gz", bad)
    elif fault == "unsorted":
        rewritten(good, bad, order=lambda reads: sorted(reads, key=lambda read: read.query_name))
    elif fault == "longer contig":
        rewritten(good, bad, contigs=lambda own: [own[0] | {"LN": 10**6}, *own[1:]])
    else:
        rewritten(good, bad, contigs=lambda own: [*own, {"SN": "more", "LN": 9}])
    with pytest.raises(InputError, match=f"bad.bam.*{cause}"):
        refine_draft(cross / "draft.fasta", [good, bad], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_another_draft_with_the_same_names_and_lengths_is_told_by_its_bases(cross, tmp_path):
    texts = texts_of(read_genome(cross / "draft.fasta"))
    texts["contig_2"] = revcomp(texts["contig_2"])
    (tmp_path / "other.fa").write_text("".join(f">{n}\n{text}\n" for n, text in texts.items()))
    with pytest.raises(InputError, match=r"not made against .* aligned to 'contig_2' do not match"):
        refine_draft(tmp_path / "other.fa", bams(cross), tmp_path / "out")


@pytest.fixture
def variants(tmp_path):
    cross = Cross.of(GENOME, 30, seed=1, length=20_000, cm=1500)
    write_genome(tmp_path / "draft.fa", cross.draft)
    return cross.write_vcf(tmp_path / "cross.vcf", cross.reads(4))


def test_bcf_gives_what_vcf_does(variants, tmp_path):
    with (
        pysam.VariantFile(str(variants)) as text,
        pysam.VariantFile(str(tmp_path / "cross.bcf"), "wb", header=text.header) as packed,
    ):
        for record in text:
            packed.write(record)
    assert refine_draft(tmp_path / "draft.fa", variants, tmp_path / "vcf").joins == 3
    refine_draft(tmp_path / "draft.fa", tmp_path / "cross.bcf", tmp_path / "bcf")
    assert results(tmp_path / "bcf") == results(tmp_path / "vcf")


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text: text.replace("\tAD\t", "\tPL\t"), "no allele depths.*mpileup -a AD"),
        (lambda text: text[:-20], r"line \d+.*truncated"),
        (lambda text: text.replace("\tA\tT\t", "\tC\tT\t"), "not made against.*it has no C at"),
        (lambda text: text.replace("contig_2\t", "other\t"), "it has no contig 'other'"),
    ],
)
def test_a_bad_vcf_gets_the_cause_and_the_remedy(variants, tmp_path, edit, cause):
    variants.write_text(edit(variants.read_text()))
    with pytest.raises(InputError, match=cause):
        refine_draft(tmp_path / "draft.fa", variants, tmp_path / "out")


def test_a_vcf_must_be_the_only_input(variants, tmp_path):
    with pytest.raises(UsageError, match="bcftools merge"):
        refine_draft(tmp_path / "draft.fa", [variants, variants], tmp_path / "out")
