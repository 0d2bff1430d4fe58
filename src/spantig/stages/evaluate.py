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
from spantig.base.errors import UsageError
from spantig.evaluate.likelihood import log_likelihoods
from spantig.evaluate.losses import Loss
from spantig.formats.bundle import ROOT
from spantig.formats.results import check_folder, staged, write_summary
from spantig.formats.sequences import Genome, read_genome, write_genome
from spantig.formats.tables import read_table, write_table
from spantig.options.checks import BLOCK_SIZE, StrPath, Topology, program_path, thread_count
from spantig.pairs.library import PairLibrary
from spantig.project.names import names_of_files
from spantig.stages.measures import (
    TOOLS,
    Row,
    add_tools,
    measure,
    programs_of,
    warnings_of,
    write_comparison,
)
from spantig.stages.pdr import LOSSES

logger = logging.getLogger(__name__)

FILES = ("metrics.tsv", LOSSES, "ngx.svg", "loss.svg", "correlations.svg")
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
    libraries: Sequence[PairLibrary] = (),
    threads: int | None = None,
) -> EvaluationResult:
    """Measure assemblies side by side. A tool that cannot run leaves its columns empty.

    With `libraries`, each assembly also gets the log-likelihood of their pairs.
    """
    paths = [
        os.fspath(path)
        for path in ([assemblies] if isinstance(assemblies, str | os.PathLike) else assemblies)
    ]
    if not paths:
        raise UsageError("There are no assemblies. Give one or more.")
    threads, placing = thread_count(threads), Placing(block_size, str(aligner))
    reads = [own.files for own in libraries]
    check_folder(output, FILES, [*paths, *filter(None, [reference]), *chain(*reads)])
    records = None if reference is None else read_genome(reference, topology)
    # Bad input should not wait for the tools to finish with the files before it.
    genomes = [read_genome(path) for path in paths]
    tools = [name for name, wanted in (("quast", quast), ("nucmer", nucmer)) if wanted and records]
    fits, doubts = log_likelihoods(genomes, libraries, threads) if libraries else ([], [])

    rows: list[Row] = []
    losses = []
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
                    row = add_tools(row, _run_tools(tools, records, contigs, own, threads))
                rows.append(row | {"log_likelihood": fits[number - 1] if fits else None})
        if records:
            write_table(folder / LOSSES, ("assembly", *Loss._fields), losses)
        result = EvaluationResult(
            assemblies=tuple(write_comparison(folder, rows)),
            best=max(rows, key=lambda row: row["pdr"])["assembly"] if records else None,
            programs=programs_of(rows),
            warnings=(*doubts, *_warnings(rows)),
        )
        parameters = {"topology": topology, "block_size": block_size, "aligner": placing.aligner}
        inputs = {"assemblies": paths, "reference": records and records.path, "pairs": reads}
        write_summary(
            folder, parameters | {"quast": quast, "nucmer": nucmer}, inputs, asdict(result)
        )
        written = {path.name for path in folder.iterdir()}
    _remove_outdated(Path(output), written)
    return result


def _distinct_names(paths: list[str]) -> Iterator[str]:
    uses: Counter[str] = Counter()
    for name in names_of_files(paths):
        uses[name] += 1
        printable = name.encode(errors="backslashreplace").decode()
        yield printable if uses[name] == 1 else f"{printable} ({uses[name]})"


def _run_tools(
    tools: list[str], records: Genome, contigs: Genome, scratch: Path, threads: int
) -> dict[str, Path]:
    files = scratch / "reference.fasta", scratch / "assembly.fasta"
    if tools:
        write_genome(files[0], records)
        write_genome(files[1], contigs)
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
