"""The workflow on a real cluster of one node."""

import re
import shutil

from genomes import random_dna, write_fasta
from projects import (
    ON_SLURM,
    SIMULATED,
    add_assembler,
    require,
    require_cluster,
    small_project,
    write_pairs,
)

# After the command, list what SLURM was asked for.
AND_LIST_JOBS = ["bash", "-c", '"$@" && squeue -h -t all -o "JOB %k %T %m %l"', "-"]


def test_the_results_are_the_local_ones(project, root, rng, tmp_path):
    require("miniasm", "racon", "nucmer")
    require_cluster()
    small_project(project).configure(evaluate={})
    draft = random_dna(rng, 30_000)
    write_fasta(project / "draft.fa", [draft])
    long = {"read_length": 5000, "coverage": 15, "error_rate": 0.05}
    project.configure(simulations=project.settings["simulations"] | {"long": long})
    row = {"sample": "007", "reference": "draft.fa", "draft": "draft.fa", "simulate": "long"}
    project.sheet("samples", SIMULATED, row | {"assemblers": "miniasm"})
    pairs = write_pairs(rng, draft, project.folder, "spore", 300)
    project.sheet("progeny", {"sample": "007", "progeny": "1", **pairs})
    # On the cluster its first try is cancelled, as one that runs out of time would be.
    cancel = (
        "[ {resources.tries_left}${{SLURM_JOB_ID:+s}} != 3s ] || (scancel $SLURM_JOB_ID; sleep 60)"
    )
    add_assembler(project, "cancelled", f"{cancel}; head -n 2 $reads >keep/assembly.fasta")
    project.run()
    local = project.checksums()
    assert project.assemblies().keys() >= {
        ("007", "miniasm", "5,000-base reads at 15x with 5% errors")
    }

    shutil.rmtree(project.results)
    cluster = ["bash", root / "tests/cluster.sh", *AND_LIST_JOBS]
    listed = project.run("--", *ON_SLURM, within=cluster, TMPDIR=str(tmp_path)).stdout
    assert project.checksums() == local

    jobs = re.findall(r"^JOB rule_(\w+?)(?:_wildcards\S*)? (\w+) (\d+)M (\S+)$", listed, re.M)
    assert {rule for rule, *_ in jobs} >= {"repeats", "assemble", "miniasm", "bwa"}
    assert not {rule for rule, *_ in jobs} & {"checksums", "copy_draft", "report"}
    assert 0 < sum(rule.startswith("evaluate") for rule, *_ in jobs) < 3
    tries = sorted((int(memory), state) for rule, state, memory, _ in jobs if rule == "cancelled")
    # Its base is 100 MB, and its reads had not been made when the run was planned.
    assert [state for _, state in tries] == ["CANCELLED", "COMPLETED"]
    assert 2 * 400 < tries[1][0] <= 2 * tries[0][0]
