from spantig.options.assemble import AssembleOptions
from spantig.project.needs import own_assembler_needs


# Reads are the only input: the assembler sees neither the genome nor the truth.
rule assemble:
    input:
        reads=reads_of,
        pairs=pairs_beside_long_reads,
    output:
        folder=assembled_by("{assembler}"),
    log:
        assembler_log("{assembler}"),
    wildcard_constraints:
        assembler="|".join(OWN),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=20)
    resources:
        **own_assembler_needs(),
    params:
        **other_options("assemble", AssembleOptions),
        algorithm=lambda wildcards: OWN[wildcards.assembler],
        strands=of_sample("strands"),
        topology=of_sample("topology"),
        molecules=of_sample("molecules"),
    script:
        "../../scripts/assemble.py"
