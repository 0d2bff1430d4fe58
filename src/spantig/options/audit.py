"""The options of `audit`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options.checks import StrPath
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class AuditOptions(Options):
    graph: Annotated[
        StrPath | None,
        Option(
            "Flye's assembly_info.txt or a GFA file, which says which contigs are circles",
            "FILE",
            default_help="the headers say, or an assembly_info.txt beside Flye's assembly.fasta, "
            "or else the reads",
        ),
    ] = None
    fix: Annotated[
        bool, Option("also write assembly.fasta, with the sure faults mended, and changes.tsv")
    ] = False
    bam: Annotated[bool, Option("also write reads.bam, with the reads aligned, for IGV")] = False
