import random

from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table

from genomes import random_dna, revcomp, write_fasta
from projects import ODD_NAME, require, write_pairs


def test_seeds_grow_by_simulated_pairs_and_are_measured_beside_a_peer(project):
    require("nucmer", "spades.py")
    genome = random_dna(random.Random(1), 12_000)
    write_fasta(project / "genome.fa", [genome])
    write_fasta(project / "seeds.fa", [genome[1000:1500]])
    project.configure(
        pair_simulations={"short": {"read_length": 100, "coverage": 40, "insert_size": 400}},
        extend={"max_length": 6000},
        evaluate={"quast": False},
        assemble={"assemblers": "spades", "options": {"spades": "-k 41"}},
    )
    sample = {"sample": ODD_NAME, "reference": "genome.fa", "seeds": "seeds.fa"}
    project.sheet("samples", sample | {"simulate": "short"})
    assert "Pairs extended 1 of 1 sequence by 5,500 bases." in project.run().stdout
    (grown,) = project.results.glob("extend/*/assembly.fasta")
    assert list(read_genome(grown)) == [genome[1000:7000].encode()]
    peer, ours = read_table(next(project.results.glob("extend_metrics/*/metrics.tsv")))
    assert (peer["assembly"], ours["max_edit_distance"]) == ("paired reads, spades", "0")
    assert float(ours["percent_covered"]) == 50
    assert "Where the contigs lie" in (project.results / "report.html").read_text()

    project.configure(extend={"direction": "left"})
    project.run()
    assert project.jobs().keys() >= {"extend", "measure_extensions"}
    assert not project.jobs().keys() & {"simulate_pairs", "copy_reads", "spades"}


def test_a_draft_with_no_seeds_grows_at_both_ends(project):
    rng = random.Random(2)
    genome = random_dna(rng, 9000)
    write_fasta(project / "draft.fa", [genome[3000:6000]])
    project.sheet("samples", {"sample": "a", "draft": "draft.fa"})
    lanes = (write_pairs(rng, genome, project.folder, name, 900) for name in "xy")
    project.sheet("pairs", *({"sample": "a", **lane} for lane in lanes))
    assert "No chosen assembler" not in project.run().stdout
    (grown,) = read_genome(project.results / "extend/a/assembly.fasta")
    assert genome[200:-200].encode() in grown


def test_a_graph_is_resolved_and_assemblies_are_weighed_with_no_reference(project):
    rng = random.Random(3)
    a, r, b, c = (random_dna(rng, size) for size in (6000, 600, 6000, 6000))
    segments = "".join(
        f"S\t{name}\t{own}\n" for name, own in zip("arbc", (a, r, b, c), strict=True)
    )
    links = "".join(f"L\t{one}\t+\t{other}\t+\t0M\n" for one, other in ("ar", "rb", "br", "rc"))
    (project / "my graph.gfa").write_text(segments + links)
    write_fasta(project / "wrong.fa", [a + r + c, b])
    genome = a + r + b + r + c
    project.sheet("samples", {"sample": ODD_NAME, "graph": "my graph.gfa"})
    project.sheet("assemblies", {"sample": ODD_NAME, "assembly": "wrong.fa"})
    pairs = write_pairs(rng, genome, project.folder, "x", 4000, insert=1200)
    project.sheet("pairs", {"sample": ODD_NAME, **pairs})
    assert "Pairs resolved 1 of 1 tangle." in project.run().stdout
    (found,) = read_genome(next(project.results.glob("resolve/*/consensus.fasta")))
    assert found.decode() in (genome, revcomp(genome))
    wrong, best, consensus = (float(row["log_likelihood"]) for row in project.assemblies().values())
    assert wrong < best == consensus
    assert "Log-likelihood</th>" in (project.results / "report.html").read_text()
