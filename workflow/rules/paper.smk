# `spantig run -- paper` regenerates the papers' tables. Most of its jobs are the other rules' own,
# on samples that spantig.paper.jobs adds.


rule paper_task:
    input:
        unpack(lambda wildcards: task_of(wildcards).inputs),
    output:
        directory(result("paper_tasks/{task}")),
    log:
        log_of("paper_task/{task}"),
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(2000, 200), minutes=(30, 20)),
    params:
        function=lambda wildcards: task_of(wildcards).function,
        arguments=lambda wildcards: task_of(wildcards).arguments,
    script:
        "../../scripts/paper_task.py"


use rule paper_task as paper_genome with:
    output:
        result("paper_genomes/{task}/genome.fasta"),
    log:
        log_of("paper_genome/{task}"),
    resources:
        **needs(mem_mb=(500, 6), minutes=(10, 0.02)),


# Compute nodes often have no network.
rule download_run:
    output:
        reads=result("download_runs/{run}.fastq.gz"),
    log:
        log_of("download_run/{run}"),
    wildcard_constraints:
        run=r"[DES]RR\d+",
    localrule: True
    conda:
        "../../envs/sra.yaml"
    threads: 1
    resources:
        **needs(mem_mb=(2000, 0), minutes=(600, 0)),
    shell:
        "fasterq-dump --split-spot --stdout --threads 1 --temp {resources.tmpdir:q} {wildcards.run}"
        " 2>{log:q} | gzip -1 >{output.reads:q}"


rule paper:
    input:
        lambda wildcards: paper_plan().inputs(),
    output:
        folder=directory(result("paper")),
    log:
        log_of("paper"),
    localrule: True
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(2000, 0), minutes=(60, 0)),
    params:
        entries=lambda wildcards: [asdict(entry) for entry in paper_plan().entries],
        section=settings["paper"],
        seed=settings["seed"],
    script:
        "../../scripts/paper.py"
