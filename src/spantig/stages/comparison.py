"""The workflow's comparison of assemblers, in which one that fails is a result like any other."""

import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from spantig.base.errors import InputError
from spantig.formats.records import Genome
from spantig.formats.results import read_failure, read_summary, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.pairs.library import PairLibrary
from spantig.stages.assemble import assemble_reads
from spantig.stages.jobs import failure_recorded
from spantig.stages.measures import (
    Row,
    add_tools,
    add_verdicts,
    programs_of,
    warnings_of,
    without_false_ceiling,
    write_comparison,
)

logger = logging.getLogger(__name__)


def attempt_assembly(reads: Sequence[str], output: Path, **options: Any) -> None:  # noqa: ANN401
    """Record it if spantig's assembler refuses the reads, as workflow/shell does for the others."""
    with failure_recorded(output, unnamed=reads):
        assemble_reads(reads, output, **options)


def measured_rows(names: Sequence[str], folders: Mapping[str, Sequence[str]]) -> list[Row]:
    """`folders` lists each assembly's results from `evaluate`, and from each tool that was run."""
    rows = []
    for number, name in enumerate(names):
        own = {stage: Path(paths[number]) for stage, paths in folders.items() if paths}
        row = read_summary(own.pop("evaluate")) | {"assembly": name}
        rows.append(add_tools(row, {} if row["failure"] else own))
    return rows


def weigh_assemblies(
    assemblies: Sequence[str], libraries: Sequence[PairLibrary], output: str, threads: int
) -> None:
    """Pairs that fit none of them leave the column empty, as a tool that cannot run does."""
    from spantig.evaluate.likelihood import log_likelihoods

    contigs = [contigs_of(Path(own)) for own in assemblies]
    made = {number: own for number, own in enumerate(contigs) if isinstance(own, Genome)}
    values: list[float] = []
    warnings: list[str] = []
    try:
        if made:
            values, warnings = log_likelihoods(list(made.values()), libraries, threads)
    except InputError as error:
        warnings = [f"The likelihood's column is empty. {error}"]
    found = dict(zip(made, values, strict=False))
    results = {"log_likelihoods": list(map(found.get, range(len(contigs)))), "warnings": warnings}
    with staged(output) as folder:
        inputs = {"assemblies": list(assemblies), "pairs": [own.files for own in libraries]}
        write_summary(folder, {}, inputs, results)


def compare_assemblies(
    names: Sequence[str],
    folders: Mapping[str, Sequence[str]],
    likelihood: str | None,
    ceilings: Sequence[str | None],
    differences: Sequence[str],
    output: Path,
) -> None:
    """`differences` has a folder for each assembly whose reads have judged them."""
    rows = measured_rows(names, folders)
    judged = {Path(own).parts[-2:]: read_summary(Path(own)) for own in differences}
    for number, measured in enumerate(folders["evaluate"]):
        if verdicts := judged.get(Path(measured).parts[-2:]):
            rows[number] = add_verdicts(rows[number], verdicts)
    for row, ceiling in zip(rows, ceilings, strict=True):
        row["pdr_ceiling"] = read_summary(Path(ceiling))["pdr_ceiling"] if ceiling else None
    for ceiling in dict.fromkeys(filter(None, ceilings)):
        numbers = [number for number, own in enumerate(ceilings) if own == ceiling]
        reference = rows[numbers[0]]["inputs"]["reference"]
        checked = without_false_ceiling([rows[number] for number in numbers], reference)
        for number, row in zip(numbers, checked, strict=True):
            rows[number] = row
    if likelihood:
        weighed = read_summary(Path(likelihood))
        for row, value in zip(rows, weighed["log_likelihoods"], strict=True):
            row |= {"log_likelihood": value, "warnings": row["warnings"] + weighed["warnings"]}
    with staged(output) as folder:
        results = {
            "assemblies": write_comparison(folder, rows),
            "programs": programs_of(rows),
            "warnings": warnings_of(rows),
        }
        write_summary(folder, {}, {}, results)


def compare_extensions(
    reference: str, assemblies: Mapping[str, str], nucmer: Mapping[str, str], output: str
) -> None:
    """Each of `assemblies` is a file or an assembler's folder. One that failed is left out."""
    from spantig.stages.extension_metrics import measure_extensions

    contigs = {name: contigs_of(Path(own)) for name, own in assemblies.items()}
    files = {name: own.path for name, own in contigs.items() if isinstance(own, Genome)}
    measure_extensions(reference, files, output, nucmer=nucmer)


def contigs_of(assembly: Path) -> Genome | tuple[str, str]:
    """Or the cause and the log of the assembler's failure."""
    if not assembly.is_dir():
        return read_genome(assembly)
    try:
        return read_failure(assembly) or read_genome(assembly / "assembly.fasta")
    except InputError as error:
        return f"Its contigs cannot be read: {error}", ""
