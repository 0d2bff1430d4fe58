"""The options that several stages take."""

from typing import Annotated

from spantig.options.checks import Strands, StrPath, Topology, check_depth, check_success
from spantig.options.declaration import Option

MAX_LENGTH = 8_000_000_000  # in bases: that of the largest genome that can be read

Seed = Annotated[
    int, Option("the seed of the random numbers; the same seed repeats a run", "N", (0, 2**64 - 1))
]
ReadStrands = Annotated[
    Strands, Option("whether reads come from both strands, as real reads do, or only from one")
]
GenomeTopology = Annotated[
    Topology | None,
    Option(
        "whether the genome's chromosomes and plasmids are all linear or all circular",
        default_help="each is circular if its header says circular=true",
    ),
]
ReferenceTopology = Annotated[
    Topology | None,
    Option(
        "whether the reference's chromosomes and plasmids are all linear or all circular",
        default_help="as each header says, or else circular if a contig runs across its ends",
    ),
]
Coverage = Annotated[
    float, Option("the mean number of reads that cover each base", "C", check=check_depth)
]
Success = Annotated[
    float,
    Option(
        "how likely it must be that the reads determine the whole genome, above 0.5 and below 1",
        "P",
        check=check_success,
    ),
]
ErrorRate = Annotated[
    float, Option("the share of the reads' bases that are wrong, as 0.01 for 1%", "P", (0, 0.2))
]
Gradient = Annotated[
    float,
    Option(
        "with --error-rate, how many times deeper the chromosome is at its origin of replication "
        "than at its terminus",
        "R",
        (1, 100),
    ),
]

ReadLength = Annotated[
    int | None, Option("the length of every read in bases, or the mean length with --n50", "L")
]
ReadN50 = Annotated[
    int | None,
    Option("let read lengths vary, so that half of all bases are in reads of N or longer", "N"),
]
LengthsFrom = Annotated[
    StrPath | None,
    Option("take the read lengths from these reads, in place of --read-length", "READS"),
]

BlockSize = Annotated[
    int,
    Option(
        "cut the reference into blocks of N bases, each of which is aligned to the assembly",
        "N",
        (20, 1_000_000),
        short_flag="-k",
    ),
]
BlockAligner = Annotated[
    StrPath,
    Option(
        "what aligns the reference to the assembly: builtin, bwa, minimap2, or the path of "
        "bwa or minimap2",
        "NAME",
        short_flag="-a",
    ),
]
