rule report:
    input:
        repeats=rules.repeats.output.summary,
        spectrum=rules.repeats.output.figure,
        reads=expand(rules.simulate_reads.output.summary, read_length=config["read_lengths"]),
        assemblies=expand(rules.assemble.output.summary, read_length=config["read_lengths"]),
        unresolved=expand(rules.assemble.output.unresolved, read_length=config["read_lengths"]),
        alignments=expand(rules.align.output.alignment, read_length=config["read_lengths"]),
        scores=expand(rules.pdr.output.summary, read_length=config["read_lengths"]),
    output:
        page="results/report.html",
        digest="results/report.txt",
    log:
        "results/logs/report.log",
    conda:
        "../../envs/spantig.yaml"
    params:
        # A function, so that braces in the name are not taken for wildcards.
        name=lambda wildcards: config["name"],
    script:
        "../../scripts/report.py"
