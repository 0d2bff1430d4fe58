"""`spantig init --reads`, on the folders that sequencers and people make."""

import gzip
import os
import shutil

import pytest

from spantig.formats.sequences import read_reads
from spantig.project.names import folder_for
from spantig.project.platforms import guess_platform

from projects import ODD_NAME

RUN, BATCH = "20260105_0930_X1_FAX1_1a2b3c4d", "FAX1_pass_{}1a2b3c4d_5e6f7a8b_{}.fastq.gz"
LONG, SHORT = (b"@a\n%b\n+\n%b\n" % (b"A" * size, b"5" * size) for size in (2000, 100))


@pytest.fixture
def init(project, tmp_path, spantig_command):
    """Each sample's numbers of long-read files and of mate files, as the project loads them."""

    def run(names, given="", **texts):
        for name in [*names, *texts]:
            (path := tmp_path / "run" / name).parent.mkdir(parents=True, exist_ok=True)
            content = texts.get(name, SHORT if "_R" in name else LONG)
            path.write_bytes(gzip.compress(content) if name.endswith(".gz") else content)
        shutil.rmtree(project.folder)
        status, *printed = spantig_command(
            "init", project.folder, "--reads", tmp_path / "run" / given
        )
        run.printed = "".join(printed)
        if status:
            return status
        run.project, faults = project.load()
        assert (faults, run.project.warnings) == ([], [])
        return {
            sample.name: tuple(len(own.inputs) for own in sample.libraries.values())
            for sample in run.project.samples.values()
        }

    return run


def batches(folder, alias, count=2):
    return [f"{folder}/{BATCH.format(alias and alias + '_', n)}" for n in range(1, count + 1)]


@pytest.mark.parametrize("given", ["", f"plate/{RUN}", f"plate/{RUN}/fastq_pass"])
def test_a_run_is_found_from_above_and_named_by_its_sheet(init, given):
    run = f"plate/{RUN}"
    names = [
        name
        for kind in ("fastq_pass", "fastq_fail", "bam_pass")
        for own in ("barcode01", "barcode02", "barcode10", "unclassified")
        for name in batches(f"{run}/{kind}/{own}", own)
    ]
    sheet = "flow_cell_id;barcode;alias;type\nFAY2;barcode01;elsewhere;na\n"
    sheet += "FAX1;barcode01;007;test_sample\nFAX1;BC2;=1+1;\nFAX1;barcode03;water;negative_control"
    found = init(names, given, **{f"{run}/sample_sheet_FAX1.csv": sheet.encode("utf-16")})
    assert found == {"007": (2,), "=1+1": (2,), "barcode10": (2,), "water": (0,)}
    samples = list(init.project.samples.values())
    assert all(sample.is_isolate for sample in samples)
    assert all("fastq_pass" in file for sample in samples for file in sample.files())
    assert samples[-1].notes == "barcode03, negative control"
    assert "Set aside: unclassified." in init.printed


@pytest.mark.parametrize(
    ("names", "samples"),
    [
        (
            batches("fastq_pass/E_coli", "E_coli") + batches("fastq_pass/x", "x"),
            {"E_coli": (2,), "x": (2,)},
        ),
        (batches(f"{RUN}/fastq_pass", "", 3), {RUN: (3,)}),
        (batches(".", "barcode01") + batches(".", "my_own"), {"barcode01": (2,), "my_own": (2,)}),
        (["pass/barcode01/a.fq", "fail/barcode01/a.fq"], {"barcode01": (1,)}),
        (["demux/x_barcode01.fq", "demux/x_barcode02.fq"], {"barcode01": (1,), "barcode02": (1,)}),
        (["a/x.fq", "b/fastq_pass/x.fq", "c.fq"], {"a": (1,), "b": (1,), "c": (1,)}),
        (
            [
                f"r1/1_A01/{k}/m1_s1.{k}.{b}.bam"
                for k in ("hifi_reads", "fail_reads")
                for b in ("bc2001", "bc2002", "unassigned")
            ],
            {"bc2001": (1,), "bc2002": (1,)},
        ),
        (
            ["ont/A.fq", "ont/B.fq", "illumina/A_R1.fq", "illumina/A_R2.fq", "C/x.fq"],
            {"A": (1, 2), "B": (1,), "C": (1,)},
        ),
        (["A_ont.fq", "A_R1.fq", "A_R2.fq", "A_S1_L001_I1_001.fastq.gz"], {"A": (1, 2)}),
        (["bam_pass/barcode01/a.bam"], {"barcode01": (1,)}),
        (
            ["SQK-RBK114-96_barcode01.bam", "SQK_barcode02.bam", "unclassified.bam"],
            {"barcode01": (1,), "barcode02": (1,)},
        ),
        (["s_1.fq.gz", "s_2.fq.gz", "reference.fa"], {"s_1": (1,), "s_2": (1,)}),
        (
            ["a.fa", "A/x.fa", f"{ODD_NAME.replace('/', '')}.fa", "#1.fa"],
            {"A": (1,), "1": (1,), "<b>x<b>; $(date)": (1,), "a 2": (1,)},
        ),
        (
            ["a.fq", "a_S1_L001_R1_001.fq", "a_S1_L001_R2_001.fq", "Undetermined_S0_R1.fq"],
            {"a": (1, 2)},
        ),
        (
            ["a/long.fq", "a/x_R1.fq", "a/x_R2.fq", "b/x_R1.fq", "b/x_R2.fq"],
            {"a": (1, 2), "b": (2,)},
        ),
        (
            [f"{day}/{RUN}/fastq_pass/barcode0{n}/a.fq" for day in "xy" for n in (1, 2)],
            {f"{day} barcode0{n}": (1,) for day in "xy" for n in (1, 2)},
        ),
    ],
)
def test_each_layout_gives_its_samples(init, names, samples):
    assert init(names) == samples
    assert all(sample.assembly_titles() for sample in init.project.samples.values())


def test_what_a_run_writes_later_is_read_or_named(init, project, tmp_path):
    init([*batches(".", "x"), *batches(".", "x_2"), "barcode01/a.fq"])
    (tmp_path / "run" / batches(".", "x_2", 3)[-1]).touch()
    (tmp_path / "run/barcode02").mkdir()
    os.utime(project / "config/reads.tsv", (0, 0))
    loaded, _ = project.load()
    assert [len(sample.files()) for sample in loaded.samples.values()] == [1, 2, 3]
    assert "has written barcode02 since" in loaded.warnings[0]


def test_braces_and_a_broken_link_are_no_fault_of_the_project(init, tmp_path):
    (tmp_path / "run").mkdir()
    (tmp_path / "run/lost.fq").symlink_to("nowhere")
    assert init(["a{b}.fq", "c/{d}.fq"]).keys() == {"a{b}", "c", "lost"}
    ((source,),) = init.project.samples[folder_for("a{b}")].libraries["long"].files
    assert len(read_reads([source])) == 1


def test_one_barcode_is_one_sample(init):
    assert init(["barcode07/a.fq", "barcode07/b.fq"], "barcode07") == {"barcode07": (2,)}


def test_bad_files_and_a_bad_sheet_wait_for_their_jobs(init):
    texts = {"a.fq": b"", "b.fq": b"hello", "sample_sheet.csv": b"nothing,known\n1,2"}
    assert init(["c.fq"], **texts) == {"a": (1,), "b": (1,), "c": (1,)}
    assert "The sample sheet is not used" in init.printed


@pytest.mark.parametrize(("given", "cause"), [("", "no sample here"), ("x", "does not exist")])
def test_a_folder_without_reads_makes_no_project(init, project, given, cause):
    assert init([], given, **{"pod5/a.pod5": b"\x8bPOD"}) == 2
    assert (cause in init.printed, project.folder.exists()) == (True, False)


@pytest.mark.parametrize(
    ("name", "quality", "platform"),
    [
        ("m64011_190830_220126/1/ccs", "5", "pacbio-hifi"),
        ("m54006_160504_020705/4194370/0_3920", "!", "pacbio-clr"),
        ("SRR1.1", "I", "pacbio-hifi"),
        ("e4f11742-4484-4658-aafb-8edb88b6a8c0 ch=1", "I", "nanopore-hq"),
        ("SRR1.1", "2", "nanopore-hq"),
        ("SRR1.1", "+", "nanopore"),
    ],
)
def test_a_platform_is_guessed_from_names_and_qualities(tmp_path, name, quality, platform):
    (tmp_path / "empty").touch()
    (tmp_path / "a").write_bytes(gzip.compress(f"@{name}\nACGT\n+\n{quality * 4}\n".encode()))
    assert guess_platform([tmp_path / "empty", tmp_path / "a"]) == platform


def test_other_assemblers_get_the_guess_and_a_stated_platform_keeps_its_jobs(project):
    (project / "a.fq").write_text("@m1_2_3/4/ccs\nACGT\n+\nIIII\n")
    rows = {"sample": "a", "assemblers": "spantig hifiasm"}, {"sample": "b"}, {"sample": "c"}
    project.sheet("samples", *rows, {"sample": "d", "reads": "a.*"})
    stated = {"sample": "c", "reads": "a.fq", "platform": "nanopore", "library": "long"}
    project.sheet("reads", *({"sample": name, "reads": "a.fq"} for name in "ab"), stated)
    loaded, faults = project.load()
    assert loaded.samples["a"].read_sets["long"].assemblers == ["spantig", "hifiasm"]
    assert [sample.is_isolate for sample in loaded.samples.values()] == [False, True, False, True]
    assert (faults, loaded.warnings) == ([], ["'b' and 'd' both have the reads of a.fq."])
