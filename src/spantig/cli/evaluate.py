from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command, add_placing, add_topology
from spantig.cli.libraries import add_libraries, libraries_of

_SHOWN = {
    "contigs": ("Contigs", ","),
    "total_length": ("Bases", ","),
    "n50": ("N50", ","),
    "nga50": ("NGA50", ","),
    "misassemblies": ("Misassemblies", ","),
    "pdr": ("PDR", ".4f"),
    "log_likelihood": ("Log-likelihood", ",.0f"),
    "main_loss": ("Main loss", ""),
}


def register(commands: Commands) -> None:
    summary = "compare assemblies in one table, and show where each loses"
    parser = add_command(commands, "evaluate", summary, run, output="spantig_evaluation")
    parser.add_argument("assemblies", metavar="ASSEMBLY", nargs="+", help="files of contigs")
    parser.add_argument(
        "-r",
        "--reference",
        metavar="GENOME",
        help="without one, only the contigs' lengths and the pairs' likelihood are measured",
    )
    add_topology(parser)
    add_placing(parser)
    parser.add_argument("--no-quast", action="store_true", help="leave out QUAST's columns")
    parser.add_argument("--no-nucmer", action="store_true", help="leave out those from NUCmer")
    add_libraries(parser)


def run(options: Namespace) -> list[str]:
    result = spantig.evaluate_assemblies(
        options.assemblies,
        options.output,
        reference=options.reference,
        topology=options.topology,
        block_size=options.block_size,
        aligner=options.aligner,
        quast=not options.no_quast,
        nucmer=not options.no_nucmer,
        libraries=libraries_of(options),
        threads=options.threads,
    )
    rows = sorted(
        result.assemblies, key=lambda row: (-(row["pdr"] or 0), -(row["log_likelihood"] or 0))
    )
    names = ["Assembly", *(row["assembly"] for row in rows)]
    lines = [name.ljust(max(map(len, names))) for name in names]
    for key, (heading, form) in _SHOWN.items():
        cells = [heading, *("-" if row[key] is None else format(row[key], form) for row in rows)]
        if set(cells[1:]) != {"-"}:
            lines = [
                f"{line}  {cell:>{max(map(len, cells))}}"
                for line, cell in zip(lines, cells, strict=True)
            ]
    return [*lines, f"Results are in {options.output}; metrics.tsv has every measure."]
