from pathlib import Path

from spantig.report.page import Run, write_report
from spantig.stages.jobs import job_log

with job_log(snakemake.log[0]):
    summaries = zip(
        snakemake.input.reads, snakemake.input.assemblies, snakemake.input.scores, strict=True
    )
    write_report(
        Path(snakemake.output.page),
        Path(snakemake.output.digest),
        snakemake.params.name,
        Path(snakemake.input.repeats).parent,
        [Run(*(Path(summary).parent for summary in run)) for run in summaries],
    )
