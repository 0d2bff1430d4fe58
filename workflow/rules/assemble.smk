# The reads are the only input: the assembler sees neither the genome nor the truth.
rule assemble:
    input:
        reads=rules.simulate_reads.output.reads,
    output:
        summary="results/assemblies/L{read_length}/summary.json",
        contigs="results/assemblies/L{read_length}/assembly.fasta",
        graph="results/assemblies/L{read_length}/graph.gfa",
        unresolved="results/assemblies/L{read_length}/unresolved.tsv",
    log:
        "results/logs/assemble/L{read_length}.log",
    conda:
        "../../envs/spantig.yaml"
    params:
        strands=config["strands"],
        topology=config["topology"],
        molecules=config["molecules"],
    script:
        "../../scripts/assemble.py"
