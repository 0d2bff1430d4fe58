"""A sample with long reads and pairs, in the workflow and its report."""

import random

from spantig import simulate_reads
from spantig.formats.results import read_summary

from genomes import is_rotation, random_dna, read_fasta, write_fasta
from projects import write_pairs


def test_pairs_join_the_assembly_and_a_given_one_is_polished(project):
    rng = random.Random(1)
    genome, plasmid = random_dna(rng, 15_000), random_dna(rng, 1500)
    truth = write_fasta(project / "truth.fa", [genome], " circular=true")
    run = {"preset": "r10", "read_length": 2000, "coverage": 30, "motif": ["GATC:GGTC:0.6"]}
    simulate_reads(truth, project / "long", **run)
    write_fasta(project / "old.fa", [genome[:7000] + genome[7001:] + "N" + random_dna(rng, 300)])
    project.sheet("samples", {"sample": "a"})
    project.sheet("reads", {"sample": "a", "reads": "long/reads.fastq", "platform": "nanopore-hq"})
    lanes = [("chromosome", genome, 2000), ("plasmid", plasmid * 20, 600)]
    rows = (write_pairs(rng, text, project.folder, name, count) for name, text, count in lanes)
    project.sheet("pairs", *({"sample": "a"} | row for row in rows))
    project.sheet(
        "assemblies", {"sample": "a", "assembly": "old.fa", "name": "old", "polish": "yes"}
    )
    project.configure(evaluate={"likelihood": False})
    printed = project.run().stdout

    assembled = project.results / "assemble/a/nanopore-hq/spantig"
    contigs = read_fasta(assembled / "assembly.fasta").values()
    assert [is_rotation(*both) for both in zip(contigs, (genome, plasmid), strict=True)] == [
        True
    ] * 2
    assert read_summary(assembled)["plasmids_from_pairs"] == 1
    (polished,) = read_fasta(project.results / "polish/a/old/assembly.fasta").values()
    assert polished.startswith(genome)
    page = (project.results / "report.html").read_text()
    for words in (
        "Wrong bases to expect",
        "GATC as GGTC",
        "Changes: 1 insertion.",
        "old, polished",
    ):
        assert (words in printed, words in page) == (True, True)
    assert "no read covers it" in page
    assert "No chosen assembler" not in project.log
