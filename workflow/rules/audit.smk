from spantig.options.audit import AuditOptions


rule audit:
    input:
        assembly=assembly_of,
        reads=reads_for_audit,
    output:
        folder=directory(result("audit/{sample}/{read_set}/{assembler}")),
    log:
        log_of("audit/{sample}/{read_set}/{assembler}"),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=50)
    resources:
        **needs(mem_mb=(800, 5), minutes=(10, 0.02)),
    params:
        **other_options("audit", AuditOptions),
        fingerprints=fingerprints(assembly_of),
    script:
        "../../scripts/audit.py"


rule ceiling:
    input:
        reference=of_sample("reference"),
        reads=reads_of,
    output:
        folder=directory(result("ceiling/{sample}/{read_set}")),
    log:
        log_of("ceiling/{sample}/{read_set}"),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=50)
    resources:
        **needs(mem_mb=(800, 5), minutes=(10, 0.02)),
    params:
        fingerprints=fingerprints(of_sample("reference")),
        topology=of_sample("topology"),
        block_size=settings["evaluate"]["block_size"],
        aligner=lambda wildcards: settings["evaluate"]["aligner"],
    script:
        "../../scripts/ceiling.py"
