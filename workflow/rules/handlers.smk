# What happens when jobs start, and when one has failed.

from spantig.project.schedule import Schedule, announce, stopped_samples


def lift_usual_rate_limit():
    """Under any limit, each job that ends leaves the scheduler one more timer that wakes it every
    second, until a hundred take a whole core. The default limit is one that no run reaches."""
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def announce_jobs():
    jobs = list(workflow.dag.needrun_jobs())
    of_job = {job.jobid: job.wildcards.get("sample") for job in jobs}
    is_for_report = any(job.rule.name == "report" for job in jobs)
    announce(Schedule(RESULTS.resolve(), asdict(project), of_job, is_for_report))


def report_the_rest():
    """A failed job keeps the report's rule from running, but should cost only its own sample."""
    stopped = stopped_samples(workflow.dag.needrun_jobs(), workflow.scheduler.failed)
    if stopped and is_installed():
        from spantig.report.page import write_report

        write_report(RESULTS, asdict(project), version("snakemake"), stopped)
