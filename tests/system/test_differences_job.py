"""The workflow sets each audit against the reference, for the samples that have one."""

from spantig.formats.tables import read_table

from genomes import plant, shotgun, write_fasta


def test_only_a_sample_with_a_reference_has_its_differences_judged(project, rng):
    plan = "a b f c d e | c d e a b' f | c d' e a b' f"
    reference, sample, contig = plant(rng, plan, **dict.fromkeys("abcdef", 5000))
    write_fasta(project / "reference.fa", [reference])
    write_fasta(project / "contigs.fa", [contig])
    write_fasta(project / "reads.fa", shotgun(rng, sample, 2500, 25))
    project.configure(
        audit={}, evaluate={"nucmer": False}, assemble={"assemblers": []}, plan={"read_length": []}
    )
    project.sheet("samples", {"sample": "a", "reference": "reference.fa"}, {"sample": "b"})
    project.sheet("reads", *({"sample": n, "reads": "reads.fa", "platform": "exact"} for n in "ab"))
    project.sheet("assemblies", *({"sample": n, "assembly": "contigs.fa"} for n in "ab"))
    project.run()
    assert (project.jobs()["audit"], project.jobs()["differences"]) == (2, 1)
    (row,) = read_table(project.results / "compare/a/metrics.tsv")
    columns = "misassemblies", "misjoin_errors", "misjoins_supported", "pdr_ceiling"
    assert [row[key] for key in columns] == ["4", "2", "2", ""]
    assert "the reads refute 2, bear out 2" in (project.results / "report.html").read_text()
