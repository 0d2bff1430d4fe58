"""CAST on counts of alleles. validation/cross_repair.py measures it on many more crosses."""

from dataclasses import replace

import numpy as np
import pytest

from spantig import refine_draft
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table
from spantig.simulate.draft import DraftPiece

from crosses import Cross, judge, random_genome, read_agp, rebuilt, texts_of
from genomes import revcomp

GENOME = random_genome([500_000, 400_000, 300_000])
FLAWLESS = {"misjoins_left": 0, "false_joins": 0, "misordered": 0, "misoriented": 0}


def written(folder):
    return texts_of(read_genome(folder / "assembly.fasta"))


@pytest.mark.parametrize(("progeny", "coverage"), [(40, 5), (60, 1)])
@pytest.mark.parametrize("design", ["haploid", "tetrads", "inbred", "f2", "backcross"])
def test_each_design_gives_the_chromosomes(tmp_path, design, progeny, coverage):
    cross = Cross.of(GENOME, progeny, seed=1, design=design, misjoins=2)
    result = cross.refine(tmp_path, cross.reads(coverage))
    assert (result.breaks, result.scaffolds, result.unplaced, result.left_out) == (2, 3, 0, {})
    assert result.tetrads == (progeny // 4 if design == "tetrads" else 0)
    assert judge(tmp_path / "assembly.agp", cross.named, cross.positions) == FLAWLESS
    assert rebuilt(tmp_path, texts_of(cross.draft)) == written(tmp_path)
    for row in read_table(tmp_path / "breaks.tsv"):
        first = cross.named[row["contig"]][0]
        assert int(row["flexible_start"]) <= first.end - first.start <= int(row["flexible_end"])
    for row in read_table(tmp_path / "links.tsv"):
        assert float(row["p_value"]) <= min(1e-4, float(row["runner_up_p_value"]) * 100)


@pytest.mark.parametrize("coverage", [0.5, 20])
def test_a_complete_assembly_comes_back_unchanged(tmp_path, coverage):
    cross = Cross.of(GENOME, 40, seed=2, length=10**7)
    result = cross.refine(tmp_path, cross.reads(coverage))
    assert (result.breaks, result.joins, result.warnings) == (0, 0, ())
    assert list(written(tmp_path).items()) == list(texts_of(cross.draft).items())


@pytest.mark.parametrize("kind", ["one parent", "clones", "noise"])
def test_progeny_without_signal_change_nothing(tmp_path, kind):
    cross = Cross.of(GENOME, 30, seed=3, misjoins=2)
    cross.children = {
        "one parent": [own & False for own in cross.children],
        "clones": cross.children[:1] * 30,
        "noise": [cross.random.random(own.shape) < 0.5 for own in cross.children],
    }[kind]
    (warning,) = cross.refine(tmp_path, cross.reads(5)).warnings
    assert "carry no signal" in warning
    assert written(tmp_path) == texts_of(cross.draft)


@pytest.mark.parametrize("progeny", [1, 3, 10])
def test_too_few_progeny_are_told_how_many_would_do(tmp_path, progeny):
    cross = Cross.of(GENOME, progeny, seed=4)
    result = cross.refine(tmp_path, cross.reads(5))
    assert (result.breaks, result.joins) == (0, 0)
    assert "Too few progeny" in result.warnings[0]
    assert "Give at least 19" in result.warnings[0]


@pytest.mark.parametrize(("design", "coverage"), [("haploid", 1), ("haploid", 8), ("f2", 8)])
def test_bad_samples_are_flagged_and_left_out(tmp_path, design, coverage):
    cross = Cross.of(GENOME, 44, seed=5, design=design, misjoins=2)
    children = cross.children
    children[1] = children[0]
    children[2] = np.vstack([children[2], children.pop(), children.pop()])
    children[3] = cross.random.random(children[3].shape) < 0.5
    reads = cross.reads(coverage)
    reads[:, 4] = 0
    result = cross.refine(tmp_path, reads)
    statuses = {"p1": "duplicated", "p2": "contaminated", "p3": "another cross", "p4": "empty"}
    assert result.left_out == statuses
    assert (result.breaks, result.scaffolds, result.progeny) == (2, 3, 38)


def test_a_piece_without_a_crossover_has_no_orientation(tmp_path):
    cross = Cross.of(GENOME, 40, seed=6)
    start, end = (cross.positions[0][[600, 606]] - 1).tolist()
    cross.contigs = [
        [DraftPiece(0, *own, False)] for own in ((0, start), (start, end), (end, 500_000))
    ]
    for own in cross.children:
        own[:, 600:606] = own[:, 600, None]
    assert cross.refine(tmp_path, cross.reads(8)).unoriented == 1
    (parts,) = read_agp(tmp_path / "assembly.agp").values()
    assert [own if own == 100 else own[3] for own in parts] == ["+", 100, "?", 100, "+"]
    assert (tmp_path / "assembly.agp").read_text().count("\tU\t100\tscaffold\tyes\tmap\n") == 2


@pytest.mark.parametrize(("overlap", "errors"), [(55, 0), (3000, 0), (3000, 20)])
def test_neighbours_that_overlap_are_merged(tmp_path, overlap, errors):
    cross = Cross.of(GENOME, 40, seed=7)
    cross.contigs = [
        [DraftPiece(0, 0, 200_000 + overlap, False)],
        [DraftPiece(0, 200_000, 500_000, True)],
    ]
    reads, texts = cross.reads(5), texts_of(cross.draft)
    # Reads of both copies are ambiguous, and so give no marker.
    reads[(cross.snps.places >= 200_000) & (cross.snps.places < 200_000 + overlap)] = 0
    letters = list(texts["contig_1"])
    for at in np.setdiff1d(200_100 + 100 * np.arange(errors), cross.snps.places):
        letters[at] = revcomp(letters[at])
    texts["contig_1"] = "R" + "".join(letters[1:])
    (tmp_path / "draft.fa").write_text("".join(f">{n}\n{text}\n" for n, text in texts.items()))
    variants = cross.write_vcf(tmp_path / "cross.vcf", reads)
    result = refine_draft(tmp_path / "draft.fa", variants, tmp_path)
    assert (result.joins, result.merged_bases, result.trimmed_bases) == (1, overlap, 0)
    assert rebuilt(tmp_path, texts) == written(tmp_path)
    (merged,) = written(tmp_path).values()
    assert (len(merged), merged[-1]) == (500_000, "Y")


def test_a_misjoin_far_from_markers_is_cut_when_a_side_has_a_better_neighbour(tmp_path):
    cross = Cross.of(GENOME, 30, seed=8)
    left, right = DraftPiece(0, 0, 200_000, False), DraftPiece(1, 0, 400_000, False)
    cross.contigs = [[left, right], [DraftPiece(0, 200_000, 500_000, False)]]
    reads = cross.reads(5)
    reads[(cross.snps.places >= 500_000) & (cross.snps.places < 540_000)] = 0
    assert cross.refine(tmp_path, reads).breaks == 1
    assert replace(cross, contigs=cross.contigs[:1]).refine(tmp_path, reads).breaks == 0


def test_a_repeats_few_markers_cause_no_cut(tmp_path):
    cross = Cross.of(GENOME, 40, seed=9, length=10**7)
    reads = cross.reads(8)
    reads[300:304] = reads[2000:2004]
    assert cross.refine(tmp_path, reads).breaks == 0


@pytest.mark.parametrize(("progeny", "coverage"), [(6, 3), (24, 0.1), (24, 1)])
def test_good_progeny_of_a_small_genome_are_not_flagged(tmp_path, progeny, coverage):
    genome = random_genome([250_000] * 3)
    for seed in range(3):
        cross = Cross.of(genome, progeny, seed)
        assert cross.refine(tmp_path, cross.reads(coverage)).left_out == {}
