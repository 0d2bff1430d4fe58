"""The workflow's step that measures assemblies against the reference ends that they should be."""

import os
import statistics
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, fields
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig.evaluate.ends import ContigFit, fit_contigs, minimap2_hits
from spantig.evaluate.nucmer import read_hits, read_nucmer
from spantig.formats.bundle import ROOT
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Genome
from spantig.formats.results import check_folder, read_failure, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.tables import write_records, write_table
from spantig.options.checks import StrPath, program_path
from spantig.report.ends import draw_aligned_lengths, draw_continuity

FILES = ("metrics.tsv", "contigs.tsv", "aligned_lengths.svg", "continuity.svg")


@dataclass(frozen=True)
class EndMetrics:
    """The last four are NUCmer's. Without it they are None, and minimap2 places the contigs."""

    assembly: str
    contigs: int
    total_length: int
    exact_contigs: int
    median_edit_distance: float | None
    max_edit_distance: int | None
    aligned_n50: float | None = None
    aligned_ng50: float | None = None
    percent_aligned: float | None = None
    percent_covered: float | None = None


def measure_extensions(
    ends: StrPath,
    assemblies: Mapping[str, StrPath],
    output: StrPath,
    *,
    nucmer: Mapping[str, StrPath] | None = None,
) -> list[EndMetrics]:
    """`nucmer` has the folders that nucmer.sh left, and may be empty. Without it, NUCmer is run."""
    check_folder(output, FILES, [ends, *assemblies.values()])
    reference = read_genome(ends, "linear")
    rows, fits = [], {}
    for name, path in assemblies.items():
        fits[name], thesis = align_to_ends(reference, read_genome(path), name, nucmer)
        rows.append(_metrics(name, fits[name], thesis))

    with staged(output) as folder:
        write_records(folder / "metrics.tsv", EndMetrics, rows)
        columns = ["assembly", *(field.name for field in fields(ContigFit)[:-1])]
        contigs = ((name, *astuple(fit)[:-1]) for name, own in fits.items() for fit in own)
        write_table(folder / "contigs.tsv", columns, contigs)
        lengths = dict(zip(reference.names, reference.lengths.tolist(), strict=True))
        (folder / FILES[2]).write_bytes(draw_aligned_lengths(fits, len(reference.bases)))
        (folder / FILES[3]).write_bytes(draw_continuity(fits, lengths))
        paths = [os.fspath(path) for path in assemblies.values()]
        inputs = {"ends": reference.path, "assemblies": paths}
        write_summary(folder, {}, inputs, {"assemblies": list(map(asdict, rows))})
    return rows


def align_to_ends(
    reference: Genome, contigs: Genome, name: str, nucmer: Mapping[str, StrPath] | None
) -> tuple[list[ContigFit], dict[str, int | float | None]]:
    with TemporaryDirectory(prefix="spantig-") as scratch:
        files = Path(scratch, "record.fasta"), Path(scratch, "contig.fasta")
        for file, records in zip(files, (reference, contigs), strict=True):
            write_fasta(file, ((f"{file.stem}{n}", text) for n, text in enumerate(records, 1)))
        folder = Path((nucmer or {}).get(name, Path(scratch, "nucmer")))
        if nucmer is None:
            command = ["bash", ROOT / "workflow/shell/nucmer.sh", *files, folder, "1"]
            environment = {**os.environ, "PATH": program_path()}
            subprocess.run(
                list(map(str, command)), check=True, capture_output=True, env=environment
            )
        if not folder.exists() or read_failure(folder):
            return list(fit_contigs(reference, contigs, minimap2_hits(*files))), {}
        hits = read_hits(folder / "best.coords")
        return list(fit_contigs(reference, contigs, hits)), read_nucmer(folder)


def _metrics(
    name: str, fits: Sequence[ContigFit], thesis: Mapping[str, int | float | None]
) -> EndMetrics:
    edits = [fit.edit_distance for fit in fits if fit.edit_distance is not None]
    return EndMetrics(
        *(name, len(fits), sum(fit.length for fit in fits), edits.count(0)),
        *(statistics.median(edits) if edits else None, max(edits, default=None)),
        *(
            value and round(value, 3)
            for value in (thesis.get(f.name) for f in fields(EndMetrics)[6:])
        ),
    )
