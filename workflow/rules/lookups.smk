# Where results go, and which files and settings belong to a job.

from spantig.formats.read_files import find_files
from spantig.project.changes import batch_fingerprint, fingerprint
from spantig.project.model import GIVEN, OF_CROSS, OF_SWEEPS, Run
from spantig.project.needs import read_sizes
from spantig.project.option_keys import changed_options
from spantig.project.platforms import LONG


def result(*parts):
    return str(RESULTS.joinpath(*parts))


def log_of(*parts):
    return result("logs", f"{Path(*parts)}.log")


def of_sample(field):
    return lambda wildcards: getattr(samples[wildcards.sample], field)


def other_options(stage, options, besides=()):
    """The parameter `options`: all that the config changes, besides those that the rule names.

    With none there is no parameter, since a new one would make stored projects run again.
    """
    changed = changed_options(options, settings[stage])
    changed = {key: value for key, value in changed.items() if key not in besides}
    if not changed:
        return {}
    return {"options": lambda wildcards: {} if is_of_paper(wildcards) else changed}


def fingerprints(*inputs):
    """A parameter that changes when one of the user's own files among these inputs does."""

    def of_job(wildcards):
        if is_of_paper(wildcards):  # its files are made by other jobs
            return []
        paths = flatten([own(wildcards) or [] for own in inputs])
        sample = samples[wildcards.sample]
        is_made = sample.accessions or sample.genome
        given = set(sample.files()) - {sample.reference if is_made else None}
        return [fingerprint(path) for path in paths if path in given]

    return of_job


def files_of_library(wildcards):
    return library_of(wildcards).inputs


def files_of_sample(wildcards):
    return samples[wildcards.sample].files()


@cache
def sizes_of_isolate(folder):
    """The scheduler asks again for every waiting job whenever one ends."""
    pairs = samples[folder].pair_libraries().values()
    mates = [path for library in pairs for path in library.inputs]
    return read_sizes(samples[folder].libraries[LONG].inputs, mates)


def isolate_threads(wildcards):
    """Samples side by side use cores better than the threads of one."""
    by_size = min(16, 1 + int(sizes_of_isolate(wildcards.sample).total / 20))
    return min(by_size, -(-workflow.cores // len(ISOLATES)))


def sources_of(wildcards):
    """Folders stand for their files, each of which the scheduler would look at again and again."""
    libraries = samples[wildcards.sample].libraries.values()
    sources = (path for library in libraries for lane in library.files for path in lane)
    return [
        ancient(path) if Path(path).is_dir() else path for path in sources if Path(path).exists()
    ]


def lanes_of(wildcards):
    libraries = samples[wildcards.sample].pair_libraries().values()
    return [lane for library in libraries for lane in library.files]


def pairs_of(wildcards):
    libraries = samples[wildcards.sample].pair_libraries()
    return expand(rules.copy_reads.output.reads, sample=wildcards.sample, library=libraries)


def pairs_beside_long_reads(wildcards):
    """The papers' assemblers had none."""
    return [] if is_of_paper(wildcards) else pairs_of(wildcards)


def assembly_to_polish(wildcards):
    return samples[wildcards.sample].assemblies[wildcards.assembler].file


def long_reads_to_polish(wildcards):
    """One model of errors suits one library, so this is the sample's first."""
    key = samples[wildcards.sample].long_reads_of(GIVEN)
    return files_of_read_set(wildcards.sample, key) if key else []


def inserts_of(wildcards):
    """What the sheet says of each library of pairs."""
    return [
        {key: getattr(own, key) for key in ("insert_size", "insert_sd", "orientation")}
        for own in samples[wildcards.sample].pair_libraries().values()
    ]


def graph_of(wildcards):
    return samples[wildcards.sample].graph or []


def graph_of_draft(wildcards):
    """A simulated draft has none."""
    sample = samples[wildcards.sample]
    is_simulated = sample.cross and sample.draft.startswith(sample.cross.folder)
    return [] if is_simulated else graph_of(wildcards)


def likelihood_of(wildcards):
    wanted = settings["evaluate"]["likelihood"] and pairs_of(wildcards)
    return rules.likelihood.output.folder.format(**wildcards) if wanted else []


def reads_for_audit(wildcards):
    read_set = samples[wildcards.sample].long_reads_of(wildcards.read_set)
    return files_of_read_set(wildcards.sample, read_set)


def each_audit(wildcards):
    runs = project.runs() if settings["audit"]["in_report"] else []
    return [
        result("audit", *run) for run in runs if samples[run.sample].long_reads_of(run.read_set)
    ]


def ceilings_of(wildcards):
    """For each of a sample's assemblies, that of its long reads, or none."""
    sample = samples[wildcards.sample]
    is_wanted = settings["evaluate"]["ceiling"] and sample.reference and not is_of_paper(wildcards)
    read_sets = (
        sample.long_reads_of(key, or_any=key == GIVEN) for key, _ in sample.assembly_titles()
    )
    return [
        is_wanted and own and result("ceiling", wildcards.sample, own) or None for own in read_sets
    ]


def differences_of(wildcards):
    """Those of a sample's assemblies that are both audited and measured against a reference."""
    sample = samples[wildcards.sample]
    is_wanted = settings["evaluate"]["audit"] and settings["audit"]["in_report"]
    if not (is_wanted and sample.reference) or is_of_paper(wildcards):
        return []
    keys = (key for key in sample.assembly_titles() if sample.long_reads_of(key[0]))
    return [result("differences", wildcards.sample, *key) for key in keys]


def direction_of(wildcards):
    usual = "right" if samples[wildcards.sample].seeds else "both"
    return settings["extend"]["direction"] or usual


def assemblies_of(wildcards):
    keys = samples[wildcards.sample].assembly_titles()
    return [assembly_of(Run(wildcards.sample, *key)) for key in keys]


def assemblies_of_pairs(wildcards):
    keys = samples[wildcards.sample].beside_extension()
    return [assembly_of(Run(wildcards.sample, *key)) for key in keys]


def nucmer_of_pairs(wildcards):
    keys = samples[wildcards.sample].beside_extension()
    return of_each_run("nucmer", if_asked=True, keys=keys)(wildcards)


def reads_of_progeny(wildcards):
    if samples[wildcards.sample].cross:
        return files_of_library(wildcards)
    return rules.copy_progeny.output.reads


def alignments_of(wildcards):
    """The user's file, or the folder that has the workflow's."""
    return alignments_by_progeny(wildcards)[wildcards.progeny]


def all_alignments_of(wildcards):
    return list(alignments_by_progeny(wildcards).values())


def alignments_by_progeny(wildcards):
    made = rules.collect_alignments.output.folder
    return {
        key: one.alignments or made.format(sample=wildcards.sample, progeny=key)
        for key, one in samples[wildcards.sample].progeny.items()
    }


def alleles_of(wildcards):
    progeny = samples[wildcards.sample].progeny
    return expand(rules.count_alleles.output.folder, sample=wildcards.sample, progeny=progeny)


def contaminant_of(wildcards):
    return read_set_of(wildcards).contaminant or []


def lengths_of_simulation(wildcards):
    return find_files(source) if (source := read_set_of(wildcards).lengths_from) else []


def lengths_of_plan(wildcards):
    return find_files(settings["plan"]["lengths_from"]) if wildcards.length == OF_FILE else []


def snps_of(wildcards):
    return samples[wildcards.sample].cross.files


def variants_of(wildcards):
    return samples[wildcards.sample].variants or []


def names_of_progeny(wildcards):
    return [one.name for one in samples[wildcards.sample].progeny.values()]


def of_each_point(stage, if_asked=False):
    """As of_each_run, for the draft, for the whole cross, and for each point of its sweeps."""
    keys = [(OF_CROSS, "draft"), (OF_CROSS, "refined"), *((OF_SWEEPS, key) for key in SWEEP_POINTS)]
    return of_each_run(stage, if_asked, keys)


def each_sample(output, having=None):
    return lambda wildcards: [
        output.format(sample=folder)
        for folder, sample in project.samples.items()
        if not having or getattr(sample, having)
    ]


def library_of(wildcards):
    sample = samples[wildcards.sample]
    if "progeny" in wildcards.keys():
        return sample.progeny[wildcards.progeny].reads
    return sample.libraries[wildcards.library]


def assembly_of(run):
    if run.read_set == OF_SWEEPS:
        return rules.refine_point.output.folder.format(sample=run.sample, point=run.assembler)
    if ready := samples[run.sample].ready_made().get((run.read_set, run.assembler)):
        return ready.file
    return result("assemble", run.sample, run.read_set, run.assembler)


def measured_runs():
    """An isolate's assembly has its measures in its own summary."""
    return [run for run in project.runs() if not samples[run.sample].is_isolate]


def each_read_summary(wildcards):
    return [
        rules.copy_reads.output.summary.format(sample=folder, library=key)
        for folder, sample in project.samples.items()
        for key, library in sample.libraries.items()
        if not (sample.is_isolate and library.paired)
    ]


def each_assembly(wildcards):
    return [assembly_of(run) for run in project.runs()]


def of_each_run(stage, if_asked=False, keys=None):
    """A sample's folders of one stage. A tool needs the config to ask for it, and a reference."""

    def folders(wildcards):
        sample = samples[wildcards.sample]
        if if_asked and not (settings["evaluate"][stage] and sample.reference):
            return []
        return [result(stage, wildcards.sample, *key) for key in keys or sample.assembly_titles()]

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
    return expand(output, length=planned_lengths(settings["plan"]), allow_missing=True, **wildcards)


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
    return each_planned(
        [rules.count_trials.output.summary] * bool(planned_lengths(settings["plan"]))
    )


def task_of(wildcards):
    return paper_plan().tasks[wildcards.task]
