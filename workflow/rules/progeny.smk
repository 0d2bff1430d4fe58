# Each progeny's reads are aligned to the draft in a job of their own.


use rule copy_reads as copy_progeny with:
    output:
        reads=temp(result("progeny/{sample}/reads/{progeny}/reads.fastq.gz")),
        summary=result("progeny/{sample}/reads/{progeny}/summary.json"),
    log:
        log_of("copy_progeny/{sample}/{progeny}"),


rule copy_draft:
    input:
        genome=of_sample("draft"),
    output:
        genome=result("progeny/{sample}/draft/draft.fasta"),
    log:
        log_of("copy_draft/{sample}"),
    localrule: True
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(300, 4), minutes=(5, 0.005)),
    params:
        fingerprints=fingerprints(of_sample("draft")),
    script:
        "../../scripts/copy_genome.py"


rule bwa_index:
    input:
        draft=rules.copy_draft.output.genome,
    output:
        multiext(result("progeny/{sample}/bwa/draft"), ".amb", ".ann", ".bwt", ".pac", ".sa"),
    log:
        log_of("bwa_index/{sample}"),
    conda:
        "../../envs/bwa.yaml"
    threads: 1
    resources:
        **needs(mem_mb=(500, 6), minutes=(5, 0.05)),
    params:
        prefix=subpath(output[0], strip_suffix=".amb"),
    shell:
        with_fallbacks("bwa index -p {params.prefix:q} {input.draft:q} &>{log:q}")


rule bwa:
    input:
        index=rules.bwa_index.output,
        reads=reads_of_progeny,
    output:
        alignments=temp(result("progeny/{sample}/bwa/{progeny}.sam.gz")),
    log:
        log_of("bwa/{sample}/{progeny}"),
    conda:
        "../../envs/bwa.yaml"
    threads: threads_for(most=16, megabytes_each=50)
    resources:
        **needs(mem_mb=(3000, 0.5), minutes=(10, 0.02)),
    params:
        prefix=lambda wildcards, input: input.index[0].removesuffix(".amb"),
        layout=lambda wildcards: "-p" if library_of(wildcards).paired else "",
    shell:
        # Without -K, the alignments would depend on the number of threads.
        with_fallbacks(
            "bwa mem -Y -K 100000000 -t {threads} {params.layout} {params.prefix:q} {input.reads:q}"
            " 2>{log:q} | gzip -1 >{output.alignments:q}"
        )


rule minimap2:
    input:
        draft=rules.copy_draft.output.genome,
        reads=reads_of_progeny,
    output:
        alignments=temp(result("progeny/{sample}/minimap2/{progeny}.sam.gz")),
    log:
        log_of("minimap2/{sample}/{progeny}"),
    conda:
        "../../envs/minimap2.yaml"
    threads: threads_for(most=16, megabytes_each=100)
    resources:
        **needs(mem_mb=(3000, 1), minutes=(10, 0.01)),
    shell:
        with_fallbacks(
            "minimap2 -a -x sr -I 100G -t {threads} {input.draft:q} {input.reads:q}"
            " 2>{log:q} | gzip -1 >{output.alignments:q}"
        )


rule collect_alignments:
    input:
        alignments=getattr(rules, settings["refine"]["aligner"]).output.alignments,
    output:
        folder=directory(result("progeny/{sample}/alignments/{progeny}")),
    log:
        log_of("collect_alignments/{sample}/{progeny}"),
    conda:
        spantig_environment
    threads: threads_for(most=4, megabytes_each=500)
    resources:
        **needs(mem_mb=(3000, 0.05), minutes=(5, 0.002)),
    script:
        "../../scripts/collect_alignments.py"
