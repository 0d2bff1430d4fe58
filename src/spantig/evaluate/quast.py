"""QUAST's metrics, from the folder that workflow/shell/quast.sh leaves."""

from pathlib import Path

_ROWS: dict[str, tuple[str, type[int] | type[float]]] = {
    "nga50": ("NGA50", int),
    "misassemblies": ("# misassemblies", int),
    "local_misassemblies": ("# local misassemblies", int),
    "genome_fraction": ("Genome fraction (%)", float),
    "duplication_ratio": ("Duplication ratio", float),
    "mismatches_per_100kb": ("# mismatches per 100 kbp", float),
    "indels_per_100kb": ("# indels per 100 kbp", float),
}
COLUMNS: tuple[str, ...] = tuple(_ROWS)


def read_quast(folder: Path) -> dict[str, int | float | None]:
    """A value for each of COLUMNS: None where QUAST prints a dash or leaves the row out."""
    report = _report(folder / "report.tsv")
    return {
        column: None if report.get(row, "-") == "-" else number(report[row])
        for column, (row, number) in _ROWS.items()
    }


def read_quast_details(folder: Path) -> dict[str, int]:
    """Those that Xie (2019) adds in Table 3.3, as far as the folder has them."""
    files = (folder / name for name in ("report.tsv", "misassemblies_report.tsv"))
    report = {row: cell for path in files if path.exists() for row, cell in _report(path).items()}
    rows = {
        "total_aligned_length": ["Total aligned length"],
        "longest_alignment": ["Largest alignment"],
    }
    for kind in ("relocations", "translocations", "inversions"):
        rows[kind] = [f"# c. {kind}", f"# s. {kind}"]  # in contigs, and across a scaffold's gaps
    return {
        column: sum(int(report[row]) for row in names)
        for column, names in rows.items()
        if all(report.get(row, "").isdigit() for row in names)
    }


def _report(path: Path) -> dict[str, str]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return dict(line.strip().split("\t") for line in lines)
