"""Bases that are right, and doubt that is honest: `polish`, and the last step of `assemble`."""

import random
import re
from dataclasses import replace

import numpy as np
import pysam
import pytest
from base_errors import count, in_doubt, wrong_bases

from spantig import (
    InputError,
    PairLibrary,
    assemble_reads,
    polish_assembly,
    simulate_pairs,
    simulate_reads,
)
from spantig.assemble import noisy
from spantig.assemble.lost_plasmids import PHIX
from spantig.base.dna import canonical, reverse_complement
from spantig.check.mapping import Alignments, Mapping, map_reads
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Sequences
from spantig.formats.sequences import read_genome, read_reads
from spantig.formats.tables import read_table
from spantig.polish.changes import Change, changed
from spantig.polish.proposal import propose_changes
from spantig.tiles.settings import Settings

MOTIFS = "GATC:GGTC:0.8", "CCWGG:CTWGG:0.5"


def dna(rng, size):
    return bytes(rng.choices(b"ACGT", k=size))


def substituted(text, places):
    return changed(text, [Change(0, at, at + 1, b"AC"[text[at] == 65 :][:1]) for at in places])


class Isolate:
    """Circles, with reads of them. Each file is made in the folder of its name."""

    def __init__(self, folder, *circles):
        self.folder, self.circles = folder, circles
        self.truth = self.saved("truth", *circles)

    def saved(self, name, *circles):
        path = self.folder / f"{name}.fa"
        write_fasta(path, ((f"c{n} circular=true", text) for n, text in enumerate(circles)))
        return path

    def reads(self, name="long", coverage=30, **run):
        run = {"preset": "r10", "read_length": 2000, "adapter_share": 0} | run
        simulate_reads(self.truth, self.folder / name, coverage=coverage, threads=1, **run)
        return self.folder / name / "reads.fastq"

    def pairs(self, name="pairs", coverage=30, circles=None):
        genome, folder = self.saved(name, *circles) if circles else self.truth, self.folder / name
        simulate_pairs(genome, folder, read_length=150, coverage=coverage, insert_size=400)
        return [PairLibrary(folder / "reads_1.fastq.gz", folder / "reads_2.fastq.gz")]

    def errors(self, output):
        return wrong_bases(output / "assembly.fasta", self.truth)


@pytest.fixture(scope="module")
def methylated(tmp_path_factory):
    isolate = Isolate(tmp_path_factory.mktemp("methylated"), dna(random.Random(0), 20_000))
    return isolate, isolate.reads(motif=MOTIFS), isolate.pairs()


def test_miscalled_motifs_are_found_and_leave_no_error(methylated, tmp_path):
    isolate, reads, _ = methylated
    result = assemble_reads(reads, tmp_path, threads=1)
    assert (result.verdict, result.variants, isolate.errors(tmp_path)) == ("unique", 0, [])
    assert [(one.motif, one.called, one.share) for one in result.motifs] == [
        ("GATC", "GGTC", pytest.approx(0.8, abs=0.05)),
        ("CCWGG", "CTWGG", pytest.approx(0.5, abs=0.05)),
    ]
    assert result.expected_errors < 0.5
    (contig,) = read_genome(tmp_path / "assembly.fasta")
    assert contig == canonical(contig, circular=True)


@pytest.mark.parametrize("quality", [b"", b"!", b"I"])
def test_reads_with_flat_qualities_or_none_still_have_two_strands(methylated, tmp_path, quality):
    isolate, reads, _ = methylated
    (flat := tmp_path / "flat").write_bytes(
        b"".join(
            b"@r\n%b\n+\n%b\n" % (own, quality * len(own)) if quality else b">r\n%b\n" % own
            for own in read_reads([reads])
        )
    )
    draft = isolate.saved("miscalled", isolate.circles[0].replace(b"GATC", b"GGTC", 20))
    result = polish_assembly(draft, flat, tmp_path, threads=1)
    assert (result.changes, isolate.errors(tmp_path)) == (20, [])


@pytest.mark.parametrize("kinds", ["long", "pairs", "long pairs"])
def test_the_vcf_turns_the_draft_into_the_truth(methylated, tmp_path, kinds):
    isolate, reads, pairs = methylated
    (truth,) = isolate.circles
    faults = [(1, 3, b""), (4000, 4000, b"TTGCA"), (8000, 8001, b""), (12_000, 12_003, b"NRN")]
    draft = substituted(changed(truth, [Change(0, *one) for one in faults]), [15_000, 19_990])
    path, libraries = isolate.saved("draft", draft), pairs * ("pairs" in kinds)
    polish_assembly(path, [reads] * ("long" in kinds), tmp_path, libraries=libraries, threads=1)
    (polished,) = read_genome(tmp_path / "assembly.fasta")
    assert polished in truth * 2
    assert len(polished) == len(truth)
    given = read_genome(path)[0]
    with pysam.VariantFile(tmp_path / "changes.vcf") as file:
        records = list(file)
    assert all(given[one.start : one.stop] == one.ref.encode() for one in records)
    assert all(one.info["FOR"] > 5 * one.info["AGAINST"] for one in records)
    changes = [Change(0, one.start, one.stop, one.alts[0].encode()) for one in records]
    assert changed(given, changes) == polished


def test_results_do_not_depend_on_threads(methylated, tmp_path):
    isolate, reads, pairs = methylated
    draft = isolate.saved("snps", substituted(isolate.circles[0], range(99, 20_000, 700)))
    for threads in (1, 3):
        polish_assembly(draft, reads, tmp_path / str(threads), libraries=pairs, threads=threads)
    for path in (tmp_path / "1").iterdir():
        assert path.read_bytes() == (tmp_path / "3" / path.name).read_bytes()


@pytest.mark.parametrize("kinds", ["long", "pairs", "long pairs"])
def test_a_true_genome_stays_as_it_is_at_5x(rng, tmp_path, kinds):
    repeat = dna(rng, 1500)
    parts = [dna(rng, 1500) + base * 9 for base in (b"A", b"G", b"T") * 3]
    isolate = Isolate(
        tmp_path, b"".join([repeat, *parts, substituted(repeat, [500, 900]), *parts[:1]])
    )
    reads = [isolate.reads(coverage=5, motif=MOTIFS)] if "long" in kinds else []
    pairs = isolate.pairs(coverage=5) if "pairs" in kinds else []
    assert polish_assembly(isolate.truth, reads, tmp_path / "out", libraries=pairs).changes == 0


def test_of_two_reads_the_surer_one_wins(rng):
    truth = dna(rng, 4000)
    draft, thin = substituted(truth, [3500]), [truth[3000:], substituted(truth, [3500])[3000:]]
    reads = Sequences.of(
        [*thin, *(substituted(truth, range(n, 3000, 100))[:3000] for n in range(20))]
    )
    qualities = np.full(len(reads.bases), 35, np.uint8)
    qualities[[1500, *(2000 + 3000 * n + at for n in range(20) for at in range(n, 3000, 100))]] = 4
    reads = replace(reads, qualities=qualities)
    mapping = map_reads([draft], [False], reads, Settings.for_reads(reads, 0.01), 1)
    assert changed(draft, propose_changes(mapping, 1, is_own=True).changes) == truth


def test_a_few_reads_put_back_an_insertion_whatever_its_length(rng):
    truth = dna(rng, 3000)
    draft = truth[:1500] + truth[1525:]
    reads = Sequences.of([substituted(truth, range(n, 3000, 170)) for n in range(0, 40, 10)])
    row = [0, len(truth), 0, 0, len(draft), 0, 0]
    alignments = Alignments(*np.array([[read, *row] for read in range(4)]).T)
    mapping = Mapping(Sequences.of([draft]), np.array([False]), reads, alignments)
    assert changed(draft, propose_changes(mapping, 1, is_own=True).changes) == truth


def test_a_base_that_both_strands_miscall_is_put_right(rng, tmp_path):
    isolate = Isolate(tmp_path, b"".join(dna(rng, 600) + b"AGTAAG" for _ in range(40)))
    reads = isolate.reads(motif=["AGTA:AGAA:0.5", "CTTA:CTTT:0.75"])
    result = assemble_reads(reads, tmp_path, threads=1)
    assert (result.verdict, result.variants, isolate.errors(tmp_path)) == ("unique", 0, [])


def test_pairs_lengthen_long_homopolymers_that_are_all_too_short(rng, tmp_path):
    parts = [(dna(rng, 400) + b"C", b"A" * rng.randint(14, 18)) for _ in range(30)]
    isolate = Isolate(tmp_path, b"".join(flank + bases + b"G" for flank, bases in parts))
    draft = isolate.saved("short", b"".join(flank + bases[1:] + b"G" for flank, bases in parts))
    result = polish_assembly(draft, [], tmp_path, libraries=isolate.pairs(), threads=1)
    assert (result.insertions, isolate.errors(tmp_path)) == (30, [])


def test_pairs_do_not_take_a_draft_that_is_often_short_for_their_own_error(rng, tmp_path):
    isolate = Isolate(tmp_path, circle := dna(rng, 80_000))
    draft = re.sub(rb"(.)\1{4,}", lambda found: found[0][rng.random() < 0.3 :], circle)
    polish_assembly(
        isolate.saved("draft", draft), [], tmp_path, libraries=isolate.pairs(), threads=1
    )
    assert read_genome(tmp_path / "assembly.fasta")[0] == circle


def test_close_calls_in_noisy_reads_do_not_vouch_for_each_other(rng, tmp_path):
    sizes = rng.choices([5, 6, 7, 8, 9], [16, 8, 4, 2, 1], k=600)
    isolate = Isolate(tmp_path, b"".join(dna(rng, 60) + b"C" + b"A" * n + b"G" for n in sizes))
    for seed in range(3):
        reads = isolate.reads(coverage=6, preset="r9", seed=seed)
        assert polish_assembly(isolate.truth, reads, tmp_path / "out", threads=1).changes == 0


def test_thin_reads_leave_errors_where_the_doubt_is(rng, tmp_path):
    isolate = Isolate(tmp_path, dna(rng, 60_000))
    result = assemble_reads(isolate.reads(coverage=5, read_length=3000), tmp_path, threads=1)
    errors = isolate.errors(tmp_path)
    # One read's burst can be most of a run's errors. validation/ is stricter, over many runs.
    assert count(errors) / 4 < result.expected_errors < 4 * count(errors)
    assert count(in_doubt(errors, tmp_path)) > count(errors) / 2


def test_homopolymers_that_most_reads_shorten_get_their_length(rng, tmp_path):
    sizes = rng.choices([4, 5, 6, 7, 8], k=300)
    genome = b"".join(dna(rng, 60) + b"C" + b"A" * size + b"G" for size in sizes)
    isolate = Isolate(tmp_path, genome)
    reads = isolate.reads(coverage=50, homopolymer_rate=1.5, homopolymer_deletion_share=0.95)
    draft = isolate.saved("short", genome.replace(b"C" + b"A" * 8 + b"G", b"C" + b"A" * 7 + b"G"))
    polish_assembly(draft, reads, tmp_path, threads=1)
    assert count(isolate.errors(tmp_path)) <= 1 < sizes.count(8)


def test_errors_that_level_off_do_not_lengthen_long_homopolymers(rng, tmp_path):
    genome = b"".join(dna(rng, 90) + b"C" + b"A" * rng.randint(4, 9) + b"G" for _ in range(200))
    starts = (rng.randrange(len(genome)) for _ in range(200))
    reads = (rng.choice([bytes, reverse_complement])((genome * 2)[at:][:3000]) for at in starts)
    miscounted = (
        re.sub(rb"(.)\1{4,}", lambda m: m[0][rng.random() < 0.25 :], own) for own in reads
    )
    write_fasta(tmp_path / "reads.fa", (("read", own) for own in miscounted))
    assemble_reads(tmp_path / "reads.fa", tmp_path, threads=1)
    assert Isolate(tmp_path, genome).errors(tmp_path) == []


def test_each_copy_of_a_repeat_gets_its_own_bases_and_insertions(rng, tmp_path):
    unit, flanks = dna(rng, 2000), [dna(rng, 3000) for _ in range(4)]
    copies = [
        substituted(unit, [1000]),
        unit[:700] + dna(rng, 35) + unit[700:],
        unit[:1200] + dna(rng, 400) + unit[1200:],
        unit[:500] + unit[520:],
    ]
    isolate = Isolate(tmp_path, b"".join(map(bytes.__add__, flanks, copies)))
    collapsed = isolate.saved("collapsed", unit.join(flanks) + unit)
    reads, pairs = isolate.reads(read_length=3000), isolate.pairs()
    polish_assembly(collapsed, reads, tmp_path, libraries=pairs, threads=1)
    assert isolate.errors(tmp_path) == []


def test_pairs_alone_change_a_repeat_only_where_no_copy_has_its_base(rng, tmp_path):
    unit, flanks = dna(rng, 3000), [dna(rng, 3000) for _ in range(3)]
    copies = [unit, substituted(unit, [1200]), substituted(unit, [1200])]
    isolate = Isolate(tmp_path, b"".join(map(bytes.__add__, flanks, copies)))
    draft = isolate.saved("draft", substituted(isolate.circles[0], [3000 + 1700]))
    result = polish_assembly(draft, [], tmp_path, libraries=isolate.pairs(coverage=40))
    assert (result.changes, isolate.errors(tmp_path)) == (1, [])


def test_a_deep_plasmid_that_the_assembly_lacks_does_not_rewrite_what_it_shares(rng, tmp_path):
    shared = dna(rng, 1500)
    isolate = Isolate(tmp_path, dna(rng, 12_000) + shared)
    plasmid = substituted(shared, [750]) + dna(rng, 500)
    pairs = isolate.pairs(coverage=25, circles=[*isolate.circles, *[plasmid] * 10])
    assert polish_assembly(isolate.truth, [], tmp_path / "out", libraries=pairs).changes == 0


def test_pairs_overrule_long_reads_that_all_miscount_a_homopolymer(rng, tmp_path):
    left, right = dna(rng, 4000) + b"C", b"C" + dna(rng, 4000)
    isolate = Isolate(tmp_path, left + b"A" * 5 + right)
    pairs = isolate.pairs(coverage=15, circles=[left + b"A" * 6 + right])
    result = polish_assembly(isolate.truth, isolate.reads(coverage=80), tmp_path, libraries=pairs)
    assert (result.insertions, result.changes, result.pairs_refused) == (1, 1, None)


@pytest.mark.parametrize(("snps", "is_refused"), [(2, False), (5, True)])
def test_another_isolates_snps_are_never_polished_in(methylated, tmp_path, snps, is_refused):
    isolate, reads, _ = methylated
    places = range(1000, 1000 + 3000 * snps, 3000)
    pairs = isolate.pairs("other", 60, [substituted(isolate.circles[0], places)])
    result = polish_assembly(isolate.truth, reads, tmp_path, libraries=pairs)
    assert (result.changes, bool(result.pairs_refused)) == (0, is_refused)
    assert (tmp_path / "doubtful.bed").read_text().count("pairs_differ") == snps * (not is_refused)


@pytest.mark.parametrize(("step", "why"), [(150, "another strain"), (5, "map to only")])
def test_with_no_long_reads_another_strains_pairs_are_bad_input(methylated, tmp_path, step, why):
    isolate, _, _ = methylated
    other = substituted(isolate.circles[0], range(0, 20_000, step))
    with pytest.raises(InputError, match=why):
        polish_assembly(isolate.truth, [], tmp_path, libraries=isolate.pairs("far", 15, [other]))
    assert not list(tmp_path.iterdir())


def test_pairs_bring_back_plasmids_but_neither_phix_nor_a_contaminant(methylated, rng, tmp_path):
    isolate, reads, _ = methylated
    (chromosome,), repeat = isolate.circles, dna(rng, 500)
    plasmids = [dna(rng, 2000) + chromosome[5000:6000], dna(rng, 1500)]
    others = [PHIX + dna(rng, 2000), dna(rng, 1500) + repeat + dna(rng, 2500) + repeat]
    pairs = isolate.pairs("more", 30, [chromosome, *plasmids, *[plasmids[1]] * 19, *others])
    result = assemble_reads(reads, tmp_path, libraries=pairs, threads=1)
    assert (result.verdict, result.plasmids_from_pairs) == ("unique", 2)
    found = list(read_genome(tmp_path / "assembly.fasta"))
    assert found == [canonical(own, circular=True) for own in (chromosome, *plasmids)]
    copies = [float(row["copy_number"]) for row in read_table(tmp_path / "molecules.tsv")]
    assert copies == pytest.approx([1, 1, 20], rel=0.25)


def test_a_mixed_site_keeps_the_base_that_it_has(rng, tmp_path):
    genome = dna(rng, 6000)
    isolate = Isolate(tmp_path, genome, substituted(genome, range(500, 6000, 500)))
    draft, reads = isolate.saved("one", genome), isolate.reads(coverage=25)
    result = polish_assembly(draft, reads, tmp_path / "out", libraries=isolate.pairs(coverage=25))
    assert (result.changes, result.pairs_refused) == (0, None)


def test_a_rough_draft_is_polished_in_rounds(methylated, rng, tmp_path):
    isolate, reads, _ = methylated
    (truth,) = isolate.circles
    faults = [
        Change(0, at, at + rng.randint(0, 1), dna(rng, 1 - at % 2)) for at in range(50, 19_950, 23)
    ]
    polish_assembly(isolate.saved("rough", changed(truth, faults)), reads, tmp_path, threads=1)
    assert isolate.errors(tmp_path) == []


def test_a_site_that_one_strand_miscalls_does_not_phase(rng, tmp_path, monkeypatch):
    phasings, correct_reads = [], noisy.correct_reads

    def recorded(*arguments, **options):
        reads, phasing = correct_reads(*arguments, **options)
        phasings.append(phasing)
        return reads, phasing

    monkeypatch.setattr(noisy, "correct_reads", recorded)
    repeat = dna(rng, 6000)
    isolate = Isolate(
        tmp_path, dna(rng, 4000) + repeat + dna(rng, 4000) + reverse_complement(repeat)
    )
    motifs = "GATC:GGTC:0.35", "CATG:CGTG:0.35"
    reads = isolate.reads(coverage=20, read_length=1500, n50=1600, motif=motifs)
    assert assemble_reads(reads, tmp_path, threads=1).variants == 0
    assert not any(phasings[0].sites)


def test_the_command_keeps_headers_and_says_what_to_expect(methylated, spantig_command, tmp_path):
    isolate, reads, pairs = methylated
    draft = tmp_path / "draft é.fa"
    text = isolate.circles[0][:9000] + isolate.circles[0][9001:]
    write_fasta(draft, [("é,1 length=19999 circular=true", text), ("unread", b"ACGTRYACGGT" * 9)])
    arguments = draft, reads, "--pairs", *pairs[0].files, "-o", tmp_path
    status, output, _ = spantig_command("polish", *arguments)
    assert (status, output.splitlines()[0]) == (0, "Changes: 1 insertion.")
    assert "Wrong bases to expect" in output
    assert "GATC as GGTC" in output
    result = (tmp_path / "assembly.fasta").read_text()
    assert result.startswith(">é,1 length=20000 circular=true\n")
    assert ">unread\nACGTRYACGGT" in result
    assert "unread\t0\t4\tno_reads" in (tmp_path / "doubtful.bed").read_text()


def test_bad_input_gets_one_message(methylated, spantig_command, rng, tmp_path):
    isolate, reads, pairs = methylated
    other, twice = (
        isolate.saved("unrelated", dna(rng, 5000)),
        replace(pairs[0], second=pairs[0].first),
    )
    for arguments, message in [
        ([isolate.truth], "There are no reads"),
        ([other, reads], "hardly any of the reads map"),
        ([isolate.truth, "--pairs", *twice.files], "its own mate"),
    ]:
        status, _, errors = spantig_command("polish", *arguments, "-o", tmp_path)
        assert (status, message in errors) == (2, True)
