from spantig.options.evaluate import EvaluateOptions


rule evaluate:
    input:
        assembly=assembly_of,
        reference=lambda wildcards: samples[wildcards.sample].reference or [],
    output:
        folder=report(
            directory(result("evaluate/{sample}/{read_set}/{assembler}")),
            patterns=["{figure}.svg"],
            caption="../report/dotplot.rst",
            category="Dot plots",
            labels={"sample": "{sample}", "reads": "{read_set}", "assembler": "{assembler}"},
        ),
        contigs=temp(result("inputs/{sample}/contigs/{read_set}/{assembler}.fasta")),
    log:
        log_of("evaluate/{sample}/{read_set}/{assembler}"),
    conda:
        spantig_environment
    threads: threads_for(most=8, megabytes_each=30)
    resources:
        **needs(mem_mb=(600, 12), minutes=(5, 0.05)),
    params:
        **other_options(
            "evaluate",
            EvaluateOptions,
            besides=("block_size", "aligner", "quast", "nucmer", "audit"),
        ),
        fingerprints=fingerprints(assembly_of, of_sample("reference")),
        topology=of_sample("topology"),
        block_size=settings["evaluate"]["block_size"],
        aligner=lambda wildcards: settings["evaluate"]["aligner"],
    script:
        "../../scripts/evaluate.py"


rule copy_reference:
    input:
        genome=of_sample("reference"),
    output:
        genome=result("inputs/{sample}/reference/reference.fasta"),
    log:
        log_of("copy_reference/{sample}"),
    localrule: True
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(300, 4), minutes=(5, 0.005)),
    params:
        fingerprints=fingerprints(of_sample("reference")),
        topology=of_sample("topology"),
    script:
        "../../scripts/copy_genome.py"


rule quast:
    input:
        reference=rules.copy_reference.output.genome,
        contigs=rules.evaluate.output.contigs,
    output:
        folder=directory(result("quast/{sample}/{read_set}/{assembler}")),
    log:
        log_of("quast/{sample}/{read_set}/{assembler}"),
    conda:
        "../../envs/quast.yaml"
    threads: threads_for(most=8, megabytes_each=30)
    resources:
        **needs(mem_mb=(1500, 15), minutes=(10, 0.2)),
    shell:
        measuring_script("quast.sh")


rule nucmer:
    input:
        reference=rules.copy_reference.output.genome,
        contigs=rules.evaluate.output.contigs,
    output:
        folder=directory(result("nucmer/{sample}/{read_set}/{assembler}")),
    log:
        log_of("nucmer/{sample}/{read_set}/{assembler}"),
    conda:
        "../../envs/mummer.yaml"
    threads: 1
    resources:
        **needs(mem_mb=(1000, 15), minutes=(10, 1)),
    params:
        # So that installing it fills the columns that its absence left empty.
        found=lambda wildcards: uses_conda() or bool(shutil.which("nucmer")),
    shell:
        measuring_script("nucmer.sh")


rule differences:
    input:
        assembly=assembly_of,
        reference=of_sample("reference"),
        reads=reads_for_audit,
        measured=rules.evaluate.output.folder,
        audited=rules.audit.output.folder,
    output:
        folder=directory(result("differences/{sample}/{read_set}/{assembler}")),
    log:
        log_of("differences/{sample}/{read_set}/{assembler}"),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=50)
    resources:
        **needs(mem_mb=(800, 5), minutes=(10, 0.02)),
    script:
        "../../scripts/differences.py"


# One job for all of a sample's assemblies, so that the same inserts judge each.
rule likelihood:
    input:
        assemblies=assemblies_of,
        reads=pairs_of,
    output:
        folder=directory(result("likelihood/{sample}")),
    log:
        log_of("likelihood/{sample}"),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=20)
    resources:
        **needs(mem_mb=(1000, 4), minutes=(15, 0.1)),
    params:
        fingerprints=fingerprints(assemblies_of),
        inserts=inserts_of,
    script:
        "../../scripts/likelihood.py"


rule compare:
    input:
        likelihood=likelihood_of,
        ceilings=lambda wildcards: list(dict.fromkeys(filter(None, ceilings_of(wildcards)))),
        differences=differences_of,
        evaluate=of_each_run("evaluate"),
        quast=of_each_run("quast", if_asked=True),
        nucmer=of_each_run("nucmer", if_asked=True),
    output:
        folder=report(
            directory(result("compare/{sample}")),
            patterns=["{figure}.svg"],
            caption="../report/comparison.rst",
            category="Comparisons",
            labels={"sample": "{sample}", "figure": "{figure}"},
        ),
    log:
        log_of("compare/{sample}"),
    localrule: True
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(500, 0.1), minutes=(5, 0.001)),
    params:
        names=lambda wildcards: list(samples[wildcards.sample].assembly_titles().values()),
        ceilings=ceilings_of,
    script:
        "../../scripts/compare.py"
