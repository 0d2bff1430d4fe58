from spantig.options.extend import ExtendOptions


rule extend:
    input:
        seeds=of_sample("growing"),
        reads=pairs_of,
    output:
        folder=report(
            directory(result("extend/{sample}")),
            patterns=["{figure}.svg"],
            caption="../report/growth.rst",
            category="Extensions",
            labels={"sample": "{sample}", "figure": "{figure}"},
        ),
    log:
        log_of("extend/{sample}"),
    conda:
        spantig_environment
    threads: threads_for(most=16, megabytes_each=20)
    resources:
        **needs(mem_mb=(1000, 4), minutes=(10, 0.1)),
    params:
        **other_options("extend", ExtendOptions, besides=("max_length", "direction")),
        fingerprints=fingerprints(of_sample("growing")),
        inserts=inserts_of,
        max_length=of_sample("max_length"),
        direction=direction_of,
    script:
        "../../scripts/extend.py"


rule measure_extensions:
    input:
        reference=of_sample("reference"),
        assemblies=assemblies_of_pairs,
        nucmer=nucmer_of_pairs,
    output:
        folder=report(
            directory(result("extend_metrics/{sample}")),
            patterns=["{figure}.svg"],
            caption="../report/ends.rst",
            category="Extensions",
            labels={"sample": "{sample}", "figure": "{figure}"},
        ),
    log:
        log_of("measure_extensions/{sample}"),
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(1000, 12), minutes=(10, 0.5)),
    params:
        fingerprints=fingerprints(of_sample("reference"), assemblies_of_pairs),
        names=lambda wildcards: list(samples[wildcards.sample].beside_extension().values()),
    script:
        "../../scripts/measure_extensions.py"
