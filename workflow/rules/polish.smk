from spantig.options.polish import PolishOptions


rule polish:
    input:
        assembly=assembly_to_polish,
        reads=long_reads_to_polish,
        pairs=pairs_of,
    output:
        summary=result("polish/{sample}/{assembler}/summary.json"),
        assembly=result("polish/{sample}/{assembler}/assembly.fasta"),
    log:
        log_of("polish/{sample}/{assembler}"),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=20)
    resources:
        **needs(mem_mb=(1000, 6), minutes=(10, 0.05)),
    params:
        **other_options("polish", PolishOptions),
        fingerprints=fingerprints(assembly_to_polish),
    script:
        "../../scripts/polish.py"
