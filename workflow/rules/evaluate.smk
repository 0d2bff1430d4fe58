rule align:
    input:
        reference=config["genome"],
        assembly=rules.assemble.output.contigs,
    output:
        alignment="results/pdr/L{read_length}/alignment.paf",
    log:
        "results/logs/align/L{read_length}.log",
    conda:
        "../../envs/spantig.yaml"
    params:
        topology=config["topology"],
    script:
        "../../scripts/align.py"


rule pdr:
    input:
        reference=config["genome"],
        assembly=rules.assemble.output.contigs,
        alignment=rules.align.output.alignment,
    output:
        summary="results/pdr/L{read_length}/summary.json",
    log:
        "results/logs/pdr/L{read_length}.log",
    conda:
        "../../envs/spantig.yaml"
    params:
        topology=config["topology"],
    script:
        "../../scripts/pdr.py"
