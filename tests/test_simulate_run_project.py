"""Real runs as keys of the workflow."""

import pytest

from spantig.formats.results import read_summary

from genomes import random_dna, write_fasta


@pytest.fixture
def configure(project, rng):
    for name in ("genome.fa", "other.fa"):
        write_fasta(project / name, [random_dna(rng, 3000)])
    sample = {"sample": "a", "reference": "genome.fa", "topology": "circular", "simulate": "s"}
    project.sheet("samples", sample)

    def with_keys(**keys):
        project.configure(simulations={"s": {"coverage": 5, **keys}})
        return project

    return with_keys


def test_a_preset_gives_the_defaults_and_each_key_overrides_one(configure):
    def only(**keys):
        loaded, faults = configure(preset="hifi", **keys).load()
        assert not faults
        (item,) = loaded.samples["a"].read_sets.items()
        return item

    folder, reads = only()
    assert (folder, reads.platform) == ("s-hifi-L15000-C5-R1", "pacbio-hifi")
    assert not any(key.endswith("_rate") for key in reads.simulation)
    _, reads = only(read_length=500, n50_over_mean=1, error_rate=0.01, error_mix={"deletion": 1})
    given = [reads.simulation[key] for key in ("n50", "substitution_rate", "deletion_rate")]
    assert given == [500, 0, 0.01]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"variant": "dimer:r0"}, "variant cannot be 'dimer:r0'. Give dimer:RECORD:SHARE."),
        ({"contaminant": "absent.fa"}, "contaminant 'absent.fa'"),
        ({"contaminant_share": 0.1}, "Give contaminant."),
        ({"gradient": 0.5}, "gradient cannot be 0.5"),
    ],
)
def test_a_bad_key_is_reported_before_any_job(configure, keys, message):
    (fault,) = configure(preset="r10", **keys).load()[1]
    assert message in fault


def test_the_workflow_simulates_a_run(configure):
    project = configure(
        preset="r10", read_length=500, variant="dimer:r0:0.5", contaminant="other.fa"
    )
    folder = "results/simulate/a/s-r10-L500-C5-R1"
    project.run("--", f"{folder}/summary.json")
    assert read_summary(project / folder)["parameters"]["variant"] == ["dimer:r0:0.5"]
    assert (project / folder / "reads.fastq").exists()
    assert ">contaminant.r0" in (project / folder / "forms.fasta").read_text()
