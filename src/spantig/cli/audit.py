from argparse import Namespace
from pathlib import Path

import spantig
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.options.audit import AuditOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "audit",
        run,
        summary="check anyone's assembly against its long reads, with no reference",
        details="A fault is a place that the reads refute, and a doubt one that they may. A guess "
        "is a path through a repeat that the reads leave open.",
        example="spantig audit flye/assembly.fasta reads.fastq.gz --fix",
        output="spantig_audit",
    )
    parser.add_argument(
        "assembly", metavar="ASSEMBLY", help="a FASTA or GFA file of contigs, or Flye's folder"
    )
    parser.add_argument(
        "reads",
        metavar="READS",
        nargs="+",
        help="FASTQ, FASTA or BAM files of the sample's long reads, or - for standard input. "
        "BAM may be aligned to the assembly",
    )
    add_options(parser, AuditOptions)


def run(arguments: Namespace) -> list[str]:
    from spantig.report.audit import on_screen

    spantig.audit_assembly(
        arguments.assembly,
        arguments.reads,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, AuditOptions),
    )
    return on_screen(Path(arguments.output))
