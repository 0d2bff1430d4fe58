from spantig.project.genomes import genome_arguments


rule simulate_genome:
    output:
        genome=result("simulate_genome/{genome}/genome.fasta"),
        truth=result("simulate_genome/{genome}/truth.tsv"),
        summary=result("simulate_genome/{genome}/summary.json"),
    log:
        log_of("simulate_genome/{genome}"),
    conda:
        spantig_environment
    threads: 1
    resources:
        mem_mb=lambda wildcards: 600 + 4 * settings["genomes"][wildcards.genome]["length"] // 10**6,
        runtime=10,
    params:
        model=lambda wildcards: genome_arguments(wildcards.genome, settings),
    script:
        "../../scripts/simulate_genome.py"


rule simulate_reads:
    input:
        genome=of_sample("reference"),
        lengths=lengths_of_simulation,
    output:
        summary=result("simulate/{sample}/{read_set}/summary.json"),
        reads=result("simulate/{sample}/{read_set}/reads.fasta"),
        truth=result("simulate/{sample}/{read_set}/truth.tsv"),
    log:
        log_of("simulate_reads/{sample}/{read_set}"),
    conda:
        spantig_environment
    threads: threads_for(most=4, megabytes_each=20)
    resources:
        **needs(mem_mb=(600, 3), minutes=(5, 0.2)),
    params:
        fingerprints=fingerprints(of_sample("reference")),
        model=lambda wildcards: read_set_of(wildcards).simulation,
        strands=of_sample("strands"),
        topology=of_sample("topology"),
    script:
        "../../scripts/simulate_reads.py"


use rule simulate_reads as simulate_run with:
    input:
        genome=of_sample("reference"),
        contaminant=contaminant_of,
        lengths=lengths_of_simulation,
    output:
        summary=result("simulate/{sample}/{read_set}/summary.json"),
        reads=result("simulate/{sample}/{read_set}/reads.fastq"),
        truth=result("simulate/{sample}/{read_set}/truth.tsv"),
        forms=result("simulate/{sample}/{read_set}/forms.fasta"),
    log:
        log_of("simulate_run/{sample}/{read_set}"),
    wildcard_constraints:
        read_set=RUN_FOLDERS,
    params:
        fingerprints=fingerprints(of_sample("reference"), contaminant_of),
        model=lambda wildcards: read_set_of(wildcards).simulation,
        strands=of_sample("strands"),
        topology=of_sample("topology"),


ruleorder: simulate_run > simulate_reads


rule simulate_pairs:
    input:
        genome=of_sample("reference"),
    output:
        summary=result("simulate_pairs/{sample}/{library}/summary.json"),
        reads=[result("simulate_pairs/{sample}/{library}", f"reads_{n}.fastq.gz") for n in (1, 2)],
    log:
        log_of("simulate_pairs/{sample}/{library}"),
    conda:
        spantig_environment
    threads: threads_for(most=4, megabytes_each=5)
    resources:
        **needs(mem_mb=(600, 3), minutes=(5, 0.5)),
    params:
        fingerprints=fingerprints(of_sample("reference")),
        model=lambda wildcards: library_of(wildcards).simulation,
        topology=of_sample("topology"),
    script:
        "../../scripts/simulate_pairs.py"


# A rule for each of the config's crosses, since their numbers of files differ.
for cross_name, cross in (settings["crosses"] | simulated_crosses(settings["paper"])).items():

    rule:
        name:
            f"simulate_cross_{cross_name}"
        input:
            genome=of_sample("reference"),
            snps=snps_of,
        output:
            summary=result("cross/{sample}", cross_name, "summary.json"),
            draft=result("cross/{sample}", cross_name, "draft.fasta"),
            reads=[
                result("cross/{sample}", cross_name, f"{own}.fastq.gz")
                for own in progeny_names(cross["progeny"])
            ],
        log:
            log_of("simulate_cross/{sample}", cross_name),
        conda:
            spantig_environment
        threads: threads_for(most=4, megabytes_each=5)
        resources:
            **needs(mem_mb=(1000, 8), minutes=(10, 0.1 * cross["progeny"])),
        params:
            fingerprints=fingerprints(of_sample("reference"), snps_of),
            model={key: own for key, own in cross.items() if own is not None and key != "snps"},
            seed=settings["seed"],
        script:
            "../../scripts/simulate_cross.py"
