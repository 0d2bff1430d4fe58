from spantig.options.plan import PlanOptions
from spantig.options.trials import TrialsOptions

PLANNED_LENGTHS = ("read_length", "lengths_from")


rule plan:
    input:
        genome=of_sample("reference"),
        lengths=lengths_of_plan,
    output:
        summary=result("plan/{sample}/L{length}/summary.json"),
        curves=result("plan/{sample}/L{length}/curves.tsv"),
        figure=report(
            result("plan/{sample}/L{length}/feasibility.svg"),
            caption="../report/feasibility.rst",
            category="Plans",
            labels={"sample": "{sample}", "read length": "{length}"},
        ),
    log:
        log_of("plan/{sample}/L{length}"),
    conda:
        spantig_environment
    threads: threads_for(most=8, megabytes_each=10)
    resources:
        **needs(mem_mb=(500, 10), minutes=(5, 0.03)),
    params:
        **other_options(
            "plan",
            PlanOptions,
            besides=(*PLANNED_LENGTHS, "genome_size", "success", "error_rate"),
        ),
        fingerprints=fingerprints(of_sample("reference")),
        lengths=lambda wildcards: length_arguments(wildcards.length, settings["plan"]),
        success=settings["plan"]["success"],
        error_rate=settings["plan"]["error_rate"],
        strands=of_sample("strands"),
        topology=of_sample("topology"),
    script:
        "../../scripts/plan.py"


rule plan_by_size:
    input:
        lengths=lengths_of_plan,
    output:
        summary=result("plan_by_size/L{length}/summary.json"),
        curves=result("plan_by_size/L{length}/curves.tsv"),
        figure=result("plan_by_size/L{length}/feasibility.svg"),
    log:
        log_of("plan_by_size/L{length}"),
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(500, 10), minutes=(5, 0.03)),
    params:
        options={
            key: value
            for key, value in changed_options(PlanOptions, settings["plan"]).items()
            if key not in PLANNED_LENGTHS
        },
        lengths=lambda wildcards: length_arguments(wildcards.length, settings["plan"]),
    script:
        "../../scripts/plan_by_size.py"


TRIAL_POINTS = {key: settings["trials"][key] for key in ("algorithms", "coverage", "depth_factor")}


rule trial_batch:
    input:
        genome=of_sample("reference"),
        plan=rules.plan.output.summary,
    output:
        outcomes=result("trial_batches/{sample}/L{length}-R{first}-{last}/outcomes.tsv"),
    log:
        log_of("trial_batch/{sample}/L{length}-R{first}-{last}"),
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(500, 400), minutes=(10, 2 * (settings["trials"]["batch"] or 1))),
    params:
        **other_options("trials", TrialsOptions, besides=(*TRIAL_POINTS, "replicates")),
        points=TRIAL_POINTS,
        seed=settings["seed"],
    script:
        "../../scripts/trial_batch.py"


rule count_trials:
    input:
        plans=of_each_length(rules.plan.output.summary),
        batches=batches_of,
    output:
        summary=result("trials/{sample}/summary.json"),
        table=result("trials/{sample}/trials.tsv"),
        outcomes=result("trials/{sample}/outcomes.tsv"),
        figure=report(
            result("trials/{sample}/feasibility.svg"),
            caption="../report/feasibility.rst",
            category="Plans",
            labels={"sample": "{sample}", "read length": "all, with trials"},
        ),
    log:
        log_of("count_trials/{sample}"),
    localrule: True
    conda:
        spantig_environment
    threads: 1
    resources:
        **needs(mem_mb=(500, 10), minutes=(5, 0.05)),
    params:
        points=TRIAL_POINTS,
    script:
        "../../scripts/count_trials.py"


rule trials:
    input:
        each_trials,
    localrule: True
