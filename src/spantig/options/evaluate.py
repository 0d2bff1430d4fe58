"""The options of `evaluate`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import BLOCK_SIZE, StrPath
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class EvaluateOptions(Options):
    reference: Annotated[
        StrPath | None,
        Option(
            "the true genome, or a close relative's, to compare the assemblies with",
            "GENOME",
            short_flag="-r",
            default_help="measure only contig lengths and how well read pairs fit",
        ),
    ] = None
    topology: shared.ReferenceTopology = None
    block_size: shared.BlockSize = BLOCK_SIZE
    aligner: shared.BlockAligner = "builtin"
    quast: Annotated[bool, Option("run QUAST, which gives NGA50 and counts misassemblies")] = True
    nucmer: Annotated[
        bool, Option("run NUCmer, which counts SNPs, indels and misjoins as the GAGE study did")
    ] = True
    audit: Annotated[
        bool, Option("let long reads say which differences from the reference are errors")
    ] = True
