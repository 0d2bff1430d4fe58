rule simulate_reads:
    input:
        genome=config["genome"],
    output:
        summary="results/reads/L{read_length}/summary.json",
        reads="results/reads/L{read_length}/reads.fasta",
        truth="results/reads/L{read_length}/truth.tsv",
    log:
        "results/logs/simulate_reads/L{read_length}.log",
    conda:
        "../../envs/spantig.yaml"
    params:
        coverage=config["coverage"],
        strands=config["strands"],
        topology=config["topology"],
        seed=config["seed"],
    script:
        "../../scripts/simulate_reads.py"
