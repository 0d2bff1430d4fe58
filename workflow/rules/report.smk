from dataclasses import asdict
from importlib.metadata import version


report: "../report/workflow.rst"


rule report:
    input:
        each_sample(rules.checksums.output.table),
        each_sample(rules.repeats.output.summary, having="reference"),
        each_sample(rules.repeats.output.figure, having="reference"),
        each_sample(rules.repeats.output.flanked_figure, having="reference"),
        lambda wildcards: each_planned(of_each_length(rules.plan.output.summary)),
        of_each_length(rules.plan_by_size.output.summary) if settings["plan"]["genome_size"] else [],
        each_trials if settings["trials"]["in_report"] else [],
        each_read_summary,
        each(rules.simulate_reads.output.summary, "read_sets", lambda reads: reads.simulation),
        each_sample(rules.measure_extensions.output.folder, having="has_measured_extension"),
        each(rules.count_alleles.output.folder, "progeny"),
        rules.refine_sweeps.input if settings["refine"]["sweeps"]["in_report"] else [],
        each_assembly,
        each_audit,
        lambda wildcards: [result("evaluate", *run) for run in measured_runs()],
        lambda wildcards: sorted({result("compare", run.sample) for run in measured_runs()}),
    output:
        page=report(
            result("report.html"),
            caption="../report/page.rst",
            category="Summary",
            labels={"file": "The report"},
        ),
        table=report(
            result("assemblies.tsv"),
            caption="../report/table.rst",
            category="Summary",
            labels={"file": "All assemblies"},
        ),
        overview=report(
            result("samples.tsv"),
            caption="../report/samples.rst",
            category="Summary",
            labels={"file": "All samples"},
        ),
        multiqc=result("spantig_mqc.json"),
        digest=result("report.txt"),
        summary=result("summary.json"),
    log:
        log_of("report"),
    localrule: True
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(600, 4), minutes=(5, 0.05)),
    params:
        project=lambda wildcards: asdict(project),
        snakemake_version=version("snakemake"),
    script:
        "../../scripts/report.py"
