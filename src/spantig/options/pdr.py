"""The options of `pdr`."""

from dataclasses import dataclass
from typing import Annotated

from spantig.options import shared
from spantig.options.checks import BLOCK_SIZE, StrPath
from spantig.options.declaration import Option, Options


@dataclass(frozen=True, kw_only=True)
class PdrOptions(Options):
    topology: shared.ReferenceTopology = None
    block_size: shared.BlockSize = BLOCK_SIZE
    aligner: shared.BlockAligner = "builtin"
    whole_blocks: Annotated[
        bool, Option("drop a reference block that aligns only in part, as the program PDRi does")
    ] = False
    merge_offset: Annotated[
        int,
        Option(
            "treat neighbouring alignments as one if they are out of line by N bases at most",
            "N",
            (0, 1_000_000_000),
            short_flag="-e",
        ),
    ] = 0
    temp_dir: Annotated[
        StrPath | None,
        Option(
            "the folder for the aligner's temporary files",
            "DIR",
            short_flag="-d",
            default_help="the system's",
        ),
    ] = None
