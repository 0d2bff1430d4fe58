from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

import spantig
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.cli.libraries import add_libraries, libraries_of
from spantig.options.assemble import AssembleOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "assemble",
        run,
        summary="assemble long reads, and say whether the answer is the only one",
        details="The verdict is unique if one genome explains the reads, ambiguous if several do, "
        "and incomplete if the reads leave a gap. Pairs of short reads correct the last bases, and "
        "bring back small plasmids that the long reads lack.",
        example="spantig assemble reads.fastq.gz --start gene -o my_assembly",
        output="spantig_assembly",
    )
    parser.add_argument(
        "reads",
        metavar="READS",
        nargs="+",
        help="FASTQ, FASTA or unaligned BAM files of one sample's reads, folders or patterns of "
        "them, or - for standard input",
    )
    add_options(parser, AssembleOptions)
    parser.add_argument(
        "--scratch",
        metavar="DIR",
        help="the folder that holds the reads during the run, at up to 1.25 bytes a base, and the "
        "finished steps from which a killed run goes on (default: the output folder)",
    )
    add_libraries(parser, with_inserts=False)


def run(arguments: Namespace) -> list[str]:
    from spantig.report.molecules import caveats, left_out, read_tables

    result = spantig.assemble_reads(
        arguments.reads,
        arguments.output,
        libraries=libraries_of(arguments),
        threads=arguments.threads,
        scratch=arguments.scratch,
        **keywords(arguments, AssembleOptions),
    )
    errors = f"{result.error_rate:.2%} errors" if result.error_rate else "exact"
    return [
        f"Reads: {errors}, {result.depth:,.0f}x deep, from a genome of about "
        f"{result.genome_size:,} bases. Method: {result.algorithm}",
        f"Verdict: {result.verdict}",
        result.explanation,
        *filter(None, [result.advice]),
        f"Contigs: {result.contigs:,}, with {result.total_length:,} bases "
        f"(the longest has {result.longest_contig:,})",
        *(line for table in read_tables(Path(arguments.output)) for line in ("", *table.lines())),
        "",
        *filter(None, [left_out(asdict(result))]),
        *caveats(asdict(result)),
        f"Results are in {arguments.output}; summary.json lists the assumptions.",
    ]
