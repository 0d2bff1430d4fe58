from argparse import Namespace
from dataclasses import asdict

import spantig
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.cli.libraries import add_libraries, libraries_of
from spantig.options.polish import PolishOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "polish",
        run,
        summary="correct the bases of any assembly, and say where they may still be wrong",
        details="It takes long reads, pairs of short reads, or both, and learns their errors from "
        "the reads themselves.",
        example="spantig polish contigs.fasta reads.fastq.gz --pairs R1.fastq.gz R2.fastq.gz",
        output="spantig_polished",
    )
    parser.add_argument(
        "assembly",
        metavar="ASSEMBLY",
        help="a FASTA or GFA file of the contigs to polish, or Flye's folder",
    )
    parser.add_argument(
        "reads",
        metavar="READS",
        nargs="*",
        help="FASTQ, FASTA or BAM files of long reads of the same isolate",
    )
    add_options(parser, PolishOptions)
    add_libraries(parser, with_inserts=False)


def run(arguments: Namespace) -> list[str]:
    from spantig.report.accuracy import accuracy_of, changes_of

    result = spantig.polish_assembly(
        arguments.assembly,
        arguments.reads,
        arguments.output,
        libraries=libraries_of(arguments),
        threads=arguments.threads,
        **keywords(arguments, PolishOptions),
    )
    return [
        changes_of(asdict(result)),
        *accuracy_of(asdict(result)),
        f"Results are in {arguments.output}; changes.vcf lists each change.",
    ]
