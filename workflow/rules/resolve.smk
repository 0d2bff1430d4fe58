from spantig.options.resolve import ResolveOptions


rule resolve:
    input:
        graph=graph_of,
        reads=pairs_of,
    output:
        summary=result("resolve/{sample}/summary.json"),
        best=result("resolve/{sample}/assembly.fasta"),
        consensus=result("resolve/{sample}/consensus.fasta"),
        figure=report(
            result("resolve/{sample}/tangles.svg"),
            caption="../report/tangles.rst",
            category="Tangles",
            labels={"sample": "{sample}"},
        ),
    log:
        log_of("resolve/{sample}"),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=20)
    resources:
        **needs(mem_mb=(1000, 4), minutes=(15, 0.1)),
    params:
        **other_options("resolve", ResolveOptions, besides=("work_limit",)),
        fingerprints=fingerprints(graph_of),
        inserts=inserts_of,
        work_limit=settings["resolve"]["work_limit"],
    script:
        "../../scripts/resolve.py"
