# What the rules that call outside programs share.

import os
import re
import shlex
import shutil

# Where no channel is configured, an older conda adds `defaults` to those of an environment. The
# usual cure, the channel `nodefaults`, is one that conda 26.7 tries to download.
os.environ.setdefault("CONDA_CHANNELS", "conda-forge")


def with_fallbacks(commands):
    return f"source {shell_file('fallbacks.sh')}\n{commands}"


def contained(commands):
    """An assembler's commands, run as workflow/shell/contain.sh describes."""
    function = "assemble() {{\n%s\n}}" % commands
    job = "{output.assembled:q} {log:q} {resources.tries_left} {resources.tmpdir:q}"
    call = "contain %s {params.programs:q} -- {input:q}" % job
    return with_fallbacks(f"source {shell_file('contain.sh')}\n{function}\n{call}")


def measuring_script(name):
    files = "{input.reference:q} {input.contigs:q} {output.folder:q}"
    return f"bash {shell_file(name)} {files} {{threads}} &>{{log:q}}"


def shell_file(name):
    return shlex.quote(str(ROOT / "workflow/shell" / name)).replace("{", "{{").replace("}", "}}")


def reads_of(wildcards):
    return files_of_read_set(wildcards.sample, wildcards.read_set)


def files_of_read_set(sample, key):
    read_set = samples[sample].read_sets[key]
    if read_set.simulation:
        simulate = rules.simulate_run if re.fullmatch(RUN_FOLDERS, key) else rules.simulate_reads
        return [simulate.output.reads.format(sample=sample, read_set=key)]
    if samples[sample].is_isolate:
        return samples[sample].libraries[key].inputs
    return expand(rules.copy_reads.output.reads, sample=sample, library=read_set.libraries)


def read_set_of(wildcards):
    return samples[wildcards.sample].read_sets[wildcards.read_set]


def assembled_by(name):
    return directory(result("assemble/{sample}/{read_set}", name))


def assembler_log(name):
    return log_of("assemble/{sample}/{read_set}", name)


def options_of(name):
    options = {key.casefold(): text for key, text in settings["assemble"]["options"].items()}
    given = shlex.split(options.get(name, ""))
    return lambda wildcards: read_set_of(wildcards).options.get(name, []) + given


def by_platform(modes):
    """The `mode` of an assembler of long reads. It runs on the platforms that `modes` has."""

    def mode(wildcards):
        return modes[read_set_of(wildcards).platform].split()

    mode.platforms = list(modes)
    return mode


def by_orientation(**templates):
    """The `mode` of an assembler of pairs: for each library, its orientation's arguments.

    Where outward pairs only scaffold, `only_outward` makes contigs of them if there are no others.
    """

    def mode(wildcards):
        libraries, arguments, seen = samples[wildcards.sample].libraries, [], []
        folders, chosen = read_set_of(wildcards).libraries, templates
        if "only_outward" in templates and all(
            libraries[folder].orientation == "outward" for folder in folders
        ):
            chosen = {"outward": templates["only_outward"]}
        for position, folder in enumerate(folders, 1):
            library = libraries[folder]
            seen.append(library.orientation or "inward")
            insert = library.insert_size or (library.simulation or {}).get("insert_size")
            fields = {"number": seen.count(seen[-1]), "reads": f"reads_{position}.fastq.gz"}
            fields["insert_size"] = round(insert) if insert else ""
            arguments += chosen[seen[-1]].format(**fields).split()
        return arguments

    mode.platforms = ["pairs"]
    return mode


def each_library():
    """A `mode` that has an argument of contain.sh's inward_mates for each library."""
    orientations = ("inward", "outward")
    return by_orientation(**{own: f"{{reads}}:{own}:{{insert_size}}" for own in orientations})


def flye_overlap(wildcards):
    """Flye asks overlaps to be as long as most reads, which reads of one length never allow."""
    if simulation := read_set_of(wildcards).simulation:
        return ["--min-overlap", min(max(simulation["read_length"] // 2, 1000), 10000)]
    return []


def is_haploid_to_hifiasm(wildcards):
    """Unless a simulation has a second haplotype, or the user's options are about haplotypes."""
    variants = (read_set_of(wildcards).simulation or {}).get("variant") or []
    about_haplotypes = r"-[ls1234]|--(h[12]|n-hap|dual-scaf|purge-)"
    return not (
        any(variant.startswith("strain:") for variant in variants)
        or any(re.match(about_haplotypes, word) for word in options_of("hifiasm")(wildcards))
    )
