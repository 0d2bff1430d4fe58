"""The `evaluate` stage."""

import logging
import os
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spantig.align.placement import Placing
from spantig.base.errors import InputError, UsageError
from spantig.evaluate.likelihood import log_likelihoods
from spantig.evaluate.losses import Loss
from spantig.formats.bundle import ROOT
from spantig.formats.records import Genome
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import read_genome, read_reads, write_genome
from spantig.formats.tables import read_table, write_table
from spantig.formats.topology import read_reference
from spantig.options.checks import (
    BLOCK_SIZE,
    StrPath,
    Topology,
    path_list,
    program_path,
    thread_count,
)
from spantig.options.evaluate import EvaluateOptions
from spantig.pairs.library import PairLibrary
from spantig.project.names import names_of_files
from spantig.stages.comparison import contigs_of
from spantig.stages.differences import JUDGED, audit_differences
from spantig.stages.measures import (
    TOOLS,
    Row,
    add_tools,
    add_verdicts,
    measure,
    pdr_ceiling,
    programs_of,
    warnings_of,
    without_false_ceiling,
    write_comparison,
    write_for_tools,
)
from spantig.stages.pdr import DIFFERENCES, LOSSES

logger = logging.getLogger(__name__)

FILES = ("metrics.tsv", LOSSES, DIFFERENCES, "ngx.svg", "loss.svg", "correlations.svg")
_DOTPLOTS = "dotplot_[0-9]*.svg"


@dataclass(frozen=True)
class EvaluationResult:
    """`assemblies` has the rows of metrics.tsv. `best` has the highest PDR, given a reference."""

    assemblies: tuple[dict[str, Any], ...]
    best: str | None
    programs: dict[str, str]
    warnings: tuple[str, ...]


def evaluate_assemblies(
    assemblies: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    reference: StrPath | None = None,
    topology: Topology | None = None,
    block_size: int = BLOCK_SIZE,
    aligner: StrPath = "builtin",
    quast: bool = True,
    nucmer: bool = True,
    audit: bool = True,
    libraries: Sequence[PairLibrary] = (),
    reads: StrPath | Sequence[StrPath] = (),
    threads: int | None = None,
) -> EvaluationResult:
    """Measure assemblies side by side. A tool that cannot run leaves its columns empty.

    Args:
        assemblies: One or more files of contigs.
        output: The folder for the result files.
        reference: A file of the true genome. Without it, only the contigs' lengths and the pairs'
            likelihood are measured.
        topology: The shape of every replicon of the reference. By default, its headers say,
            or else a record is a circle if a contig runs across its ends.
        block_size: The reference is aligned in blocks of this many bases.
        aligner: "builtin", "bwa", "minimap2", or the path of either program.
        quast: Whether to add QUAST's columns.
        nucmer: Whether to add GAGE's columns, from NUCmer.
        audit: Whether `reads` are to say which differences from the reference are errors.
        libraries: Paired reads, whose log-likelihood each assembly then gets.
        reads: The reads that were assembled. With a reference they give `pdr_ceiling`, the PDR of
            the best assembly that they determine, and a verdict on each difference.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        A row of measures for each assembly, and the name of the best.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    options = EvaluateOptions.among(locals())
    paths = path_list(assemblies)
    if not paths:
        raise UsageError("There are no assemblies. Give one or more.")
    threads, placing = thread_count(threads), _placing(options)
    pairs, read_files = [own.files for own in libraries], path_list(reads)
    if read_files and reference is None:
        raise UsageError(
            "--reads weighs an assembly against a reference, so it needs a reference. Add "
            "--reference, or check the assembly with `spantig audit`."
        )
    check_folder(output, FILES, [*paths, *filter(None, [reference]), *chain(*pairs), *read_files])
    records = None if reference is None else read_reference(reference, topology)
    # Bad input should not wait for the tools to finish with the files before it.
    genomes = [read_genome(path) for path in paths]
    tools = [name for name, wanted in (("quast", quast), ("nucmer", nucmer)) if wanted and records]
    fits, pair_warnings = log_likelihoods(genomes, libraries, threads) if libraries else ([], [])
    long = read_reads(read_files) if read_files else None
    ceiling = pdr_ceiling(records, long, placing, threads) if records and long else None

    rows: list[Row] = []
    losses, differences = [], []
    with staged(output) as folder:
        for number, (name, contigs) in enumerate(
            zip(_distinct_names(paths), genomes, strict=True), 1
        ):
            with TemporaryDirectory(prefix="spantig-") as scratch:
                own = Path(scratch)
                row = {"assembly": name} | measure(contigs, records, placing, own, threads)
                if records:
                    losses += [(name, *loss.values()) for loss in read_table(own / LOSSES)]
                    (folder / f"dotplot_{number}.svg").write_bytes(
                        (own / "dotplot.svg").read_bytes()
                    )
                    if long and audit:
                        judged = audit_differences(own, records, contigs, long, threads)
                        row = add_verdicts(row, judged)
                    differences += [
                        (name, *map(one.get, JUDGED)) for one in read_table(own / DIFFERENCES)
                    ]
                    row = add_tools(row, _run_tools(tools, records, contigs, row, own, threads))
                rows.append(
                    row
                    | {"log_likelihood": fits[number - 1] if fits else None, "pdr_ceiling": ceiling}
                )
        if records:
            rows = without_false_ceiling(rows, records.path)
            write_table(folder / LOSSES, ("assembly", *Loss._fields), losses)
            write_table(folder / DIFFERENCES, ("assembly", *JUDGED), differences)
        result = EvaluationResult(
            assemblies=tuple(write_comparison(folder, rows)),
            best=max(rows, key=lambda row: row["pdr"])["assembly"] if records else None,
            programs=programs_of(rows),
            warnings=(*pair_warnings, *_warnings(rows)),
        )
        parameters = _parameters(options) | {"quast": quast, "nucmer": nucmer, "audit": audit}
        inputs = {"assemblies": paths, "reference": records and records.path, "pairs": pairs}
        inputs |= {"reads": read_files} if read_files else {}
        write_summary(folder, parameters, inputs, asdict(result))
        written = {path.name for path in folder.iterdir()}
    _remove_outdated(Path(output), written)
    return result


def measure_assembly(
    assembly: Path, output: Path, plain_copy: Path, options: EvaluateOptions, threads: int
) -> None:
    """The workflow's job, for a user's file or an assembler's folder.

    The plain copy is empty if that assembler failed.
    """
    contigs, reference = contigs_of(assembly), options.reference
    plain_copy.touch()
    with staged(output) as folder:
        if isinstance(contigs, Genome):
            records = read_reference(reference, options.topology) if reference else None
            measures = measure(contigs, records, _placing(options), folder, threads)
            write_for_tools(plain_copy, contigs, records, measures)
            results = {"failure": None} | measures
        else:
            results = {"failure": contigs[0], "log": contigs[1], "warnings": []}
        inputs = {"assembly": str(assembly), "reference": reference}
        write_summary(folder, _parameters(options), inputs, results)


def measure_ceiling(reads: list[str], output: Path, options: EvaluateOptions, threads: int) -> None:
    """The workflow's job. Reads that cannot give one leave the column empty."""
    assert options.reference
    records, ceiling = read_reference(options.reference, options.topology), None
    try:
        ceiling = pdr_ceiling(records, read_reads(reads), _placing(options), threads)
    except InputError as error:
        logger.warning("%s", error)
    with staged(output) as folder:
        inputs = {"reference": records.path, "reads": reads}
        write_summary(folder, _parameters(options), inputs, {"pdr_ceiling": ceiling})


def _placing(options: EvaluateOptions) -> Placing:
    return Placing(options.block_size, str(options.aligner))


def _parameters(options: EvaluateOptions) -> dict[str, object]:
    """Those that PDR depends on."""
    aligner = str(options.aligner)
    return {"topology": options.topology, "block_size": options.block_size, "aligner": aligner}


def _distinct_names(paths: list[str]) -> Iterator[str]:
    uses: Counter[str] = Counter()
    for name in names_of_files(paths):
        uses[name] += 1
        printable = name.encode(errors="backslashreplace").decode()
        yield printable if uses[name] == 1 else f"{printable} ({uses[name]})"


def _run_tools(
    tools: list[str], records: Genome, contigs: Genome, row: Row, scratch: Path, threads: int
) -> dict[str, Path]:
    files = scratch / "reference.fasta", scratch / "assembly.fasta"
    if tools:
        write_genome(files[0], records)
        write_for_tools(files[1], contigs, records, row)
    environment = os.environ | {"PATH": program_path(), "SPANTIG_PYTHON": sys.executable}
    for name in tools:
        logger.info("Running %s on %s", TOOLS[name].title, contigs.path)
        command = ["bash", ROOT / f"workflow/shell/{name}.sh", *files, scratch / name, threads]
        done = subprocess.run(
            list(map(str, command)), env=environment, capture_output=True, check=False
        )
        if done.returncode:
            raise ChildProcessError(
                f"{TOOLS[name].title} was stopped, with exit status {done.returncode}."
            )
    return {name: scratch / name for name in tools}


def _warnings(rows: list[Row]) -> tuple[str, ...]:
    """Those of the tools are logged here, once each. The others were logged as they arose."""
    warnings = warnings_of(rows)
    for warning in warnings:
        if warning.startswith(tuple(f"{tool.title}'s" for tool in TOOLS.values())):
            logger.warning("%s", warning)
    return warnings


def _remove_outdated(output: Path, written: set[str]) -> None:
    """An earlier run's figure would pass for one of this run."""
    for path in (*output.glob(_DOTPLOTS), *(output / name for name in FILES)):
        if path.name not in written:
            path.unlink(missing_ok=True)
