"""Each command that hands a user's sequence back keeps its soft-masking."""

import random

import pytest
from auditing import audited, sequenced

from spantig import extend_seeds, polish_assembly, refine_draft
from spantig.formats.sequences import read_genome

from crosses import Cross, random_genome, read_agp, rebuilt, texts_of
from genomes import random_dna, read_fasta, revcomp, write_fasta
from mates import draw_pairs, write_library
from resolving import either_strand, make_case


def masked(text, step=170):
    """Every other stretch, from the second."""
    parts = (text[at : at + step] for at in range(0, len(text), step))
    return "".join(part.lower() if number % 2 else part for number, part in enumerate(parts))


@pytest.mark.parametrize("width", [1, 7, 64, 1000])
def test_the_reader_keeps_the_case_of_each_letter(tmp_path, rng, width):
    texts = [
        "".join(rng.choice("ACGTNRacgtnr") * rng.choice([1, 90]) for _ in range(30)) + "ACgt" * 400
        for _ in "ab"
    ]
    lines = [" \n".join(own[n : n + width] for n in range(0, len(own), width)) for own in texts]
    genome = read_genome(write_fasta(tmp_path / "a.fa", [lines[0], lines[1].replace("Cg", "C g")]))
    assert list(texts_of(genome).values()) == texts
    assert genome[0].decode() == texts[0].upper().replace("R", "N")


def test_a_file_that_is_all_in_lower_case_masks_nothing(tmp_path):
    assert texts_of(read_genome(write_fasta(tmp_path / "a.fa", ["acgtr"]))) == {"r0": "ACGTR"}
    assert texts_of(read_genome(write_fasta(tmp_path / "a.fa", ["acg", "T"])))["r0"] == "acg"


def test_refine(tmp_path):
    cross = Cross.of(random_genome([60_000, 50_000]), 30, seed=1, length=20_000, cm=1500)
    draft = {name: masked(text) for name, text in texts_of(cross.draft).items()}
    (tmp_path / "draft.fa").write_text("".join(f">{n}\n{text}\n" for n, text in draft.items()))
    variants = cross.write_vcf(tmp_path / "cross.vcf", cross.reads(4))
    assert refine_draft(tmp_path / "draft.fa", variants, tmp_path, threads=1).joins == 3
    parts = [part for own in read_agp(tmp_path / "assembly.agp").values() for part in own]
    assert "-" in {part[-1] for part in parts if not isinstance(part, int)}
    assert read_fasta(tmp_path / "assembly.fasta") == rebuilt(tmp_path, draft)


@pytest.fixture(scope="module")
def circle(tmp_path_factory):
    genome = random_dna(random.Random(1), 16_000)
    return masked(genome), sequenced(tmp_path_factory.mktemp("masked"), [genome])


def with_wrong_bases(text):
    """A substitution and a lost base, in masked stretches and between them."""
    for at in (3300, 3150):
        text = text[:at] + text[at + 1 :]
    for at in (250, 420):
        text = text[:at] + revcomp(text[at]) + text[at + 1 :]
    return text


def test_polish(tmp_path, circle):
    genome, reads = circle
    given = write_fasta(tmp_path / "given.fa", [with_wrong_bases(genome)], "circular=true")
    assert polish_assembly(given, reads, tmp_path, threads=1).changes == 4
    assert list(read_fasta(tmp_path / "assembly.fasta").values()) == [genome]


def test_the_mends_of_an_audit(tmp_path, circle):
    genome, reads = circle
    given = with_wrong_bases(genome[:7050] + revcomp(genome[7050:11_130]) + genome[11_130:])
    found = audited(tmp_path, [given], reads, fix=True)
    assert found.kinds == [("bases", "fault"), ("inversion", "fault")]
    assert list(read_fasta(found.folder / "assembly.fasta").values()) == [genome]


def test_extend(tmp_path, rng, monkeypatch):
    monkeypatch.setattr("spantig.stages.extend.draw_growth", lambda steps: b"")
    genome = random_dna(rng, 3000)
    library = write_library(tmp_path / "a", draw_pairs(rng, genome, 400, 40, 40))
    seed = masked(genome[500:600] + "R" + genome[601:1000])
    seeds = write_fasta(tmp_path / "seeds.fa", [seed])
    extend_seeds(seeds, tmp_path, libraries=[library], max_length=1000, threads=1)
    assert read_fasta(tmp_path / "assembly.fasta") == {"r0": seed + genome[1000:1500]}


def test_resolve(tmp_path, rng):
    case = make_case(tmp_path, rng, "a R b | c R' d", {"R": 150})
    graph = case.graph.read_text()
    for name, text in case.parts.items():
        case.parts[name] = masked(text, 40)
        graph = graph.replace(text, case.parts[name])
    case.graph.write_text(graph)
    case.resolve()
    expected = map(case.spell, ["a+,R+,b+", "c+,R-,d+"])
    assert either_strand(case.contigs("assembly")) == either_strand(expected)
    assert case.parts["a"] in (tmp_path / "out/segments.gfa").read_text()
