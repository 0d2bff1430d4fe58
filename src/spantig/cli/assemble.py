from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import get_args

import spantig
from spantig.cli.arguments import Commands, add_command, add_strands, add_topology
from spantig.options.checks import Algorithm, Start


def register(commands: Commands) -> None:
    summary = "assemble reads, and say whether the answer is the only one"
    parser = add_command(commands, "assemble", summary, run, output="spantig_assembly")
    parser.add_argument(
        "reads", metavar="READS", nargs="+", help="sequence files, or - for standard input"
    )
    parser.add_argument(
        "--algorithm",
        choices=get_args(Algorithm),
        default="auto",
        help="default: auto, which picks multibridging for exact reads and xphased for others",
    )
    add_strands(parser)
    add_topology(parser, default="circular, unless many reads stop at its ends")
    parser.add_argument(
        "--molecules",
        metavar="N",
        type=int,
        help="how many the genome has (default: the fewest that the reads allow)",
    )
    parser.add_argument(
        "--start",
        choices=get_args(Start),
        default="first",
        help="where a circle starts: at its dnaA or repA gene, or at its alphabetically first "
        "rotation (default: first)",
    )


def run(options: Namespace) -> list[str]:
    from spantig.report.molecules import caveats, read_tables

    result = spantig.assemble_reads(
        options.reads,
        options.output,
        algorithm=options.algorithm,
        strands=options.strands,
        topology=options.topology,
        molecules=options.molecules,
        start=options.start,
        threads=options.threads,
    )
    errors = f"{result.error_rate:.2%} errors" if result.error_rate else "exact"
    return [
        f"Reads: {errors}, {result.depth:,.0f}x deep, from a genome of about "
        f"{result.genome_size:,} bases. Method: {result.algorithm}",
        f"Verdict: {result.verdict}",
        result.explanation,
        f"Contigs: {result.contigs:,}, with {result.total_length:,} bases "
        f"(the longest has {result.longest_contig:,})",
        *(line for table in read_tables(Path(options.output)) for line in ("", *table.lines())),
        "",
        *caveats(asdict(result)),
        f"Results are in {options.output}; summary.json lists the assumptions.",
    ]
