THRESHOLDS = thresholds_in(settings["refine"])
SWEEP_POINTS = sweep_points(settings["refine"]["sweeps"])


rule count_alleles:
    input:
        draft=of_sample("draft"),
        alignments=alignments_of,
    output:
        folder=directory(result("progeny/{sample}/alleles/{progeny}")),
    log:
        log_of("count_alleles/{sample}/{progeny}"),
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(1000, 0.2), minutes=(5, 0.002)),
    params:
        fingerprints=fingerprints(of_sample("draft"), alignments_of),
        filters={key: THRESHOLDS[key] for key in READ_FILTERS if key in THRESHOLDS},
    script:
        "../../scripts/count_alleles.py"


rule refine:
    input:
        draft=of_sample("draft"),
        alleles=alleles_of,
        variants=variants_of,
        graph=graph_of_draft,
    output:
        folder=report(
            directory(result("refine/{sample}")),
            patterns=["{figure}.svg"],
            caption="../report/linkage.rst",
            category="Crosses",
            labels={"sample": "{sample}", "figure": "{figure}"},
        ),
    log:
        log_of("refine/{sample}"),
    conda:
        spantig_environment
    threads: threads_for(most=8, megabytes_each=200)
    resources:
        **needs(mem_mb=(1000, 1), minutes=(10, 0.01)),
    params:
        fingerprints=fingerprints(of_sample("draft"), graph_of_draft, variants_of),
        names=names_of_progeny,
        thresholds=THRESHOLDS,
    script:
        "../../scripts/refine.py"


rule refine_point:
    input:
        draft=of_sample("draft"),
        alignments=all_alignments_of,
        variants=variants_of,
        graph=graph_of_draft,
    output:
        folder=directory(result("refine_points/{sample}/{point}")),
    log:
        log_of("refine_point/{sample}/{point}"),
    conda:
        spantig_environment
    threads: threads_for(most=8, megabytes_each=1000)
    resources:
        **needs(mem_mb=(1500, 0.2), minutes=(10, 0.005)),
    params:
        fingerprints=fingerprints(
            of_sample("draft"), graph_of_draft, variants_of, all_alignments_of
        ),
        names=names_of_progeny,
        thresholds=THRESHOLDS,
        point=lambda wildcards: SWEEP_POINTS[wildcards.point],
        seed=settings["seed"],
    script:
        "../../scripts/refine_point.py"


rule collect_sweeps:
    input:
        refined=rules.refine.output.folder,
        points=expand(rules.refine_point.output.folder, point=SWEEP_POINTS, allow_missing=True),
        evaluate=of_each_point("evaluate"),
        quast=of_each_point("quast", if_asked=True),
    output:
        folder=report(
            directory(result("refine_sweeps/{sample}")),
            patterns=["{figure}.svg"],
            caption="../report/sweeps.rst",
            category="Crosses",
            labels={"sample": "{sample}", "figure": "{figure}"},
        ),
    log:
        log_of("collect_sweeps/{sample}"),
    localrule: True
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(500, 0), minutes=(5, 0)),
    params:
        points=list(SWEEP_POINTS.values()),
    script:
        "../../scripts/collect_sweeps.py"


rule refine_sweeps:
    input:
        each_sample(rules.collect_sweeps.output.folder, having="has_cross"),
    localrule: True
