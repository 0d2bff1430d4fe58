rule repeats:
    input:
        genome=config["genome"],
    output:
        summary="results/repeats/summary.json",
        table="results/repeats/repeats.tsv",
        counts="results/repeats/spectrum.tsv",
        figure="results/repeats/spectrum.svg",
    log:
        "results/logs/repeats.log",
    conda:
        "../../envs/spantig.yaml"
    params:
        strands=config["strands"],
        topology=config["topology"],
    script:
        "../../scripts/repeats.py"
