from spantig.project.platforms import LONG

ISOLATES = [folder for folder, sample in project.samples.items() if sample.is_isolate]


def isolate_threads(wildcards, input):
    """Samples side by side use cores better than the threads of one."""
    by_size = threads_by_size(max_threads=16, megabytes_each=20)(wildcards, input)
    return min(by_size, -(-workflow.cores // len(ISOLATES)))


def long_files_of(wildcards):
    return samples[wildcards.sample].libraries[LONG].inputs


def lanes_of(wildcards):
    libraries = samples[wildcards.sample].pair_libraries().values()
    return [lane for library in libraries for lane in library.files]


# One job makes what three rules would, with no copy of the reads.
rule isolate:
    input:
        reads=long_files_of,
        pairs=lambda wildcards: [
            path
            for own in samples[wildcards.sample].pair_libraries().values()
            for path in own.inputs
        ],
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
        **own_assembler_needs(),
    params:
        **other_options("assemble", AssembleOptions),
        fingerprints=fingerprints(files_of_sample),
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
