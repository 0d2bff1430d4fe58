# Where results go, and which files and settings belong to a job.

from spantig.project.changes import fingerprint
from spantig.project.model import GIVEN


def result(*parts):
    return str(RESULTS.joinpath(*parts))


def log_of(*parts):
    return result("logs", f"{Path(*parts)}.log")


def of_sample(field):
    return lambda wildcards: getattr(project.samples[wildcards.sample], field)


def fingerprints(*inputs):
    """A parameter that changes when one of the user's own files among these inputs does."""

    def of_job(wildcards):
        paths = flatten([own(wildcards) or [] for own in inputs])
        sample = project.samples[wildcards.sample]
        given = set(sample.files()) - {sample.reference if sample.accessions else None}
        return [fingerprint(path) for path in paths if path in given]

    return of_job


def files_of_library(wildcards):
    return flatten(library_of(wildcards).files)


def files_of_sample(wildcards):
    return project.samples[wildcards.sample].files()


def alignments_of(wildcards):
    given = project.samples[wildcards.sample].progeny[wildcards.progeny].alignments
    return given or getattr(rules, settings["refine"]["aligner"]).output.alignments


def each_sample(output, having=None):
    return lambda wildcards: [
        output.format(sample=folder)
        for folder, sample in project.samples.items()
        if not having or getattr(sample, having)
    ]


def library_of(wildcards):
    sample = project.samples[wildcards.sample]
    if "progeny" in wildcards.keys():
        return sample.progeny[wildcards.progeny].reads
    return sample.libraries[wildcards.library]


def assembly_of(run):
    if run.read_set == GIVEN:
        return project.samples[run.sample].assemblies[run.assembler].file
    return result("assemble", run.sample, run.read_set, run.assembler)


def each_assembly(wildcards):
    return [assembly_of(run) for run in project.runs()]


def of_each_run(stage, if_asked=False):
    """A sample's folders of one stage. A tool needs the config to ask for it, and a reference."""

    def folders(wildcards):
        sample = project.samples[wildcards.sample]
        if if_asked and not (settings["evaluate"][stage] and sample.reference):
            return []
        return [result(stage, wildcards.sample, *key) for key in sample.assembly_titles()]

    return folders


def each(output, part, where=lambda value: True):
    """An output for each library, read set or progeny, whichever is its second wildcard."""
    (wildcard,) = set(output.get_wildcard_names()) - {"sample"}
    return lambda wildcards: [
        output.format(sample=folder, **{wildcard: key})
        for folder, sample in project.samples.items()
        for key, value in getattr(sample, part).items()
        if where(value)
    ]


def of_each_length(output, **wildcards):
    return expand(output, length=settings["plan"]["read_length"], allow_missing=True, **wildcards)


def each_planned(outputs):
    return [path for output in outputs for path in each_sample(output, having="reference")(None)]


def batches_of(wildcards):
    replicates, size = settings["trials"]["replicates"], settings["trials"]["batch"]
    return [
        path
        for first in range(1, replicates + 1, size)
        for path in of_each_length(
            rules.trial_batch.output.outcomes,
            sample=wildcards.sample,
            first=first,
            last=min(first + size - 1, replicates),
        )
    ]


def each_trials(wildcards):
    return each_planned([rules.count_trials.output.summary] * bool(settings["plan"]["read_length"]))
