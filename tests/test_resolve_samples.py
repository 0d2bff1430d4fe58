"""`resolve` with no graph, on what real samples hold beside their genome."""

import pytest

import spantig
from spantig.formats.graphs import read_graph
from spantig.pairs.indexing import index_pairs
from spantig.resolve.evidence import gather_evidence
from spantig.resolve.pathlets import supported_walks
from spantig.resolve.tangles import split_graph

from genomes import is_rotation, occurs, random_dna, read_fasta, revcomp
from resolving import write_pairs


def resolve(folder, *libraries, **options):
    """The libraries as one, as they come off a sequencer."""
    reads = folder / "reads.fa"
    reads.write_text("".join(library.first.read_text() for library in libraries))
    settings = {"libraries": [spantig.PairLibrary(reads)], "threads": 1} | options
    return spantig.resolve_graph(None, folder / "out", **settings)


def found(folder, name):
    return list(read_fasta(folder / "out" / f"{name}.fasta").values())


def mutated(text, places):
    return "".join(revcomp(base) if at in places else base for at, base in enumerate(text))


def test_a_plastid_among_other_dna_gives_its_two_isomers(tmp_path, rng):
    large, repeat, small = (random_dna(rng, size) for size in (6000, 1500, 2000))
    isomers = [large + repeat + own + revcomp(repeat) for own in (small, revcomp(small))]
    # Five pieces at a quarter of the depth, which hold copies of the plastid's DNA.
    copies = large[1000:1200], large[4000:4100], mutated(repeat[500:900], {200}), "", ""
    other = [random_dna(rng, 600) + copy + random_dna(rng, 600) for copy in copies]
    result = resolve(
        tmp_path,
        write_pairs(tmp_path / "1.fa", rng, isomers, 50, circular=True),
        write_pairs(tmp_path / "2.fa", rng, other, 20),
    )
    assert (result.contigs, result.tied_tangles, result.tangles) == (3, 1, 1)
    spelt = found(tmp_path, "isomers")
    assert len(spelt) == 2
    assert all(any(is_rotation(text, isomer) for text in spelt) for isomer in isomers)
    assert "discarded.fasta" in result.warnings[0]
    discarded = found(tmp_path, "discarded")
    assert sum(map(len, discarded)) > 4000
    assert not any(occurs(text, isomers, circular=True) for text in discarded)


@pytest.mark.parametrize(("depth", "plasmid_depth"), [(100, 20), (40, 600)])
def test_no_replicon_is_taken_for_other_dna(tmp_path, rng, depth, plasmid_depth):
    chromosome, plasmid = random_dna(rng, 6000), random_dna(rng, 1000)
    result = resolve(
        tmp_path,
        write_pairs(tmp_path / "1.fa", rng, [chromosome], depth, circular=True),
        write_pairs(tmp_path / "2.fa", rng, [plasmid], plasmid_depth, circular=True),
    )
    assert not result.warnings
    contigs = found(tmp_path, "assembly")
    assert all(any(is_rotation(text, own) for text in contigs) for own in (chromosome, plasmid))


def test_thin_pieces_stay_if_the_genome_has_gaps_for_them(tmp_path, rng):
    deep, thin = random_dna(rng, 8000), [random_dna(rng, 1000) for _ in range(6)]
    result = resolve(
        tmp_path,
        write_pairs(tmp_path / "1.fa", rng, [deep], 80),
        write_pairs(tmp_path / "2.fa", rng, thin, 16),
    )
    assert (found(tmp_path, "discarded"), result.total_length > 13_000) == ([], True)


def test_adapters_and_one_strand_errors_make_no_contig(tmp_path, rng):
    circle, adapter = random_dna(rng, 5000), random_dna(rng, 50)
    library = write_pairs(tmp_path / "1.fa", rng, [circle], 200, circular=True)
    motif = circle[2000:2012]
    misread = library.first.read_text().replace(motif, mutated(motif, {6}), 60)
    junk = f">pair\n{adapter}\n>pair\n{'C' * 50}\n" * 300
    library.first.write_text(misread + junk)
    assert resolve(tmp_path, library).segments == 1
    assert is_rotation(found(tmp_path, "assembly")[0], circle)


def test_single_copy_variants_lead_through_a_family_of_repeats(tmp_path, rng):
    """Only mate pairs link a variant to its flank, and too few to be missed where it is not."""
    unit = random_dna(rng, 1500)
    copies = [mutated(unit, range(60 + 70 * n, 1450, 280)) for n in range(4)]
    genome = "".join(random_dna(rng, 3000) + copy for copy in copies)
    libraries = [
        write_pairs(tmp_path / "1.fa", rng, [genome], 60, insert=100, circular=True),
        write_pairs(tmp_path / "2.fa", rng, [genome], 30, insert=1800, circular=True),
    ]
    spantig.resolve_graph(None, tmp_path / "out", libraries=libraries, threads=1)
    (text,) = found(tmp_path, "consensus")
    assert is_rotation(text, genome)

    graph = read_graph(tmp_path / "out/segments.gfa")
    evidence = gather_evidence(graph, index_pairs(libraries, 1), libraries, 1)
    (tangle,) = split_graph(graph, evidence.anchors)
    reach = evidence.libraries[1].inserts.longest
    free, strict = (
        supported_walks(evidence, tangle, reach, ([], 0), 10**6, strict=own)
        for own in (False, True)
    )
    assert len(strict) == 2 * len(copies) < len(free)  # each copy, from either strand
