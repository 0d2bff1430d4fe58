ISOLATES = [folder for folder, sample in project.samples.items() if sample.is_isolate]


# One job makes what three rules would, with no copy of the reads.
rule isolate:
    input:
        sources_of,
    output:
        folder=directory(result("assemble/{sample}", LONG, "spantig")),
        reads=result("reads/{sample}", LONG, "summary.json"),
        checksums=rules.checksums.output.table,
    log:
        log_of("assemble/{sample}", LONG, "spantig"),
    wildcard_constraints:
        sample="|".join(map(re.escape, ISOLATES)) or "-",  # which no folder is called
    conda:
        spantig_environment
    threads: isolate_threads
    resources:
        **own_assembler_needs(lambda wildcards, input: sizes_of_isolate(wildcards.sample)),
    params:
        **other_options("assemble", AssembleOptions),
        files=files_of_sample,
        fingerprint=lambda wildcards: batch_fingerprint(files_of_sample(wildcards)),
        reads=lambda wildcards: [
            path for (path,) in samples[wildcards.sample].libraries[LONG].files
        ],
        lanes=lanes_of,
        sheet=lambda wildcards: {
            key: of_sample(key)(wildcards) for key in ("strands", "topology", "molecules")
        },
    script:
        "../../scripts/isolate.py"


ruleorder: isolate > assemble > copy_reads > checksums
