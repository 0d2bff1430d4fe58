from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.cli.libraries import add_libraries, libraries_of
from spantig.options.evaluate import EvaluateOptions

_SHOWN = {
    "contigs": ("Contigs", ","),
    "total_length": ("Bases", ","),
    "ambiguous_bases": ("Ambiguous", ","),
    "n50": ("N50", ","),
    "nga50": ("NGA50", ","),
    "misassemblies": ("Misassemblies", ","),
    "wrong_gaps": ("Wrong gaps", ","),
    "pdr": ("PDR", ".4f"),
    "pdr_ceiling": ("Ceiling", ".4f"),
    "log_likelihood": ("Log-likelihood", ",.0f"),
    "main_loss": ("Main loss", ""),
}
_ONLY_IF_ANY = "ambiguous_bases", "wrong_gaps"


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "evaluate",
        run,
        summary="compare assemblies in one table, and show where each goes wrong",
        details="With paired reads, each assembly is also scored by how well it explains them.",
        example="spantig evaluate flye.fasta spades.fasta --reference genome.fasta",
        output="spantig_evaluation",
    )
    parser.add_argument(
        "assemblies",
        metavar="ASSEMBLY",
        nargs="+",
        help="a FASTA file of contigs for each assembly",
    )
    add_options(parser, EvaluateOptions)
    parser.add_argument(
        "--reads",
        metavar="READS",
        nargs="+",
        action="extend",
        default=[],
        help="the reads that were assembled. They say which differences from the reference are "
        "errors, and give the ceiling: the PDR of the best assembly that they determine",
    )
    add_libraries(parser)


def run(arguments: Namespace) -> list[str]:
    from spantig.report.differences import CAVEAT, needs_caveat, verdicts_of

    result = spantig.evaluate_assemblies(
        arguments.assemblies,
        arguments.output,
        libraries=libraries_of(arguments),
        reads=arguments.reads,
        threads=arguments.threads,
        **keywords(arguments, EvaluateOptions),
    )
    rows = sorted(
        result.assemblies, key=lambda row: (-(row["pdr"] or 0), -(row["log_likelihood"] or 0))
    )
    names = ["Assembly", *(row["assembly"] for row in rows)]
    lines = [name.ljust(max(map(len, names))) for name in names]
    for key, (heading, form) in _SHOWN.items():
        cells = [heading, *("-" if row[key] is None else format(row[key], form) for row in rows)]
        if set(cells[1:]) - ({"-", "0"} if key in _ONLY_IF_ANY else {"-"}):
            lines = [
                f"{line}  {cell:>{max(map(len, cells))}}"
                for line, cell in zip(lines, cells, strict=True)
            ]
    if any(round((row["pdr"] or 0) - (row["pdr_ceiling"] or 1), 4) > 0 for row in rows):
        lines.append("A PDR above the ceiling rests on joins that the reads leave open: guesses.")
    said = [(row["assembly"], " ".join(verdicts_of(row))) for row in rows]
    if verdicts := [f"{name}: {words}" for name, words in said if words]:
        lines += [*verdicts, "differences.tsv has each place, with its verdict and the evidence."]
    if any(map(needs_caveat, rows)):
        lines.append(CAVEAT + " Long reads tell which are: give --reads." * (not arguments.reads))
    return [*lines, f"Results are in {arguments.output}; metrics.tsv has every measure."]
