rule repeats:
    input:
        genome=of_sample("reference"),
    output:
        summary=result("repeats/{sample}/summary.json"),
        table=result("repeats/{sample}/repeats.tsv"),
        track=result("repeats/{sample}/repeats.bed"),
        counts=result("repeats/{sample}/spectrum.tsv"),
        interleaved=result("repeats/{sample}/interleaved.tsv"),
        flanked=result("repeats/{sample}/flanked.tsv"),
        flanked_figure=result("repeats/{sample}/flanked.svg"),
        figure=report(
            result("repeats/{sample}/spectrum.svg"),
            caption="../report/spectrum.rst",
            category="Repeats",
            labels={"sample": "{sample}"},
        ),
    log:
        log_of("repeats/{sample}"),
    conda:
        spantig_environment
    threads: threads_for(most=8, megabytes_each=10)
    resources:
        **needs(mem_mb=(500, 10), minutes=(5, 0.03)),
    params:
        fingerprints=fingerprints(of_sample("reference")),
        strands=of_sample("strands"),
        topology=of_sample("topology"),
    script:
        "../../scripts/repeats.py"
