"""`bwa index` and `bwa mem`, from pybwa, with the options that the workflow uses."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from tempfile import TemporaryFile
from typing import IO

import pybwa
import pysam

from spantig.fallbacks.pair_flags import flag_pair, windows_in

_NO_CUTS = 1 << 30


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="bwa")
    commands = parser.add_subparsers(dest="command")
    index, mem = commands.add_parser("index"), commands.add_parser("mem")
    index.add_argument("-p", dest="prefix")
    index.add_argument("genome")
    mem.add_argument("-t", dest="threads", type=int, default=1)
    mem.add_argument("-K", dest="chunk", type=int, default=10_000_000)
    mem.add_argument("-a", dest="all", action="store_true")
    mem.add_argument("-p", dest="interleaved", action="store_true")
    # pybwa takes the wrong bases for a reverse alignment with a hard clip.
    mem.add_argument("-Y", action="store_true", required=True)
    mem.add_argument("prefix")
    mem.add_argument("reads")
    options = parser.parse_args(arguments)
    if options.command == "index":
        pybwa.BwaIndex.index(options.genome, prefix=options.prefix)
    elif options.command == "mem":
        _align(options)
    else:
        print(f"Version: pybwa {version('pybwa')}")
    return 0


def _align(options: argparse.Namespace) -> None:
    index = pybwa.BwaIndex(options.prefix)
    settings = pybwa.BwaMemOptions(
        threads=options.threads,
        chunk_size=_NO_CUTS // options.threads,
        interleaved_paired_end=options.interleaved,
        soft_clip_supplementary=True,
        output_all_for_fragments=options.all,
    )
    aligner = pybwa.BwaMem(index=index)
    for name, length in zip(index.header.references, index.header.lengths, strict=True):
        print(f"@SQ\tSN:{name}\tLN:{length}")
    print(f"@PG\tID:bwa\tPN:bwa\tVN:pybwa {version('pybwa')}")
    # BWA picks among equally good places by a read's number, which pybwa starts again at each call.
    for chunk in _chunks(options.reads, options.chunk):
        with _core_log() as log:
            aligned = aligner.align(chunk, settings)
            log.seek(0)
            messages = log.read()
        print(messages, end="", file=sys.stderr)
        if options.interleaved:
            windows = windows_in(messages)
            for first, last in zip(aligned[::2], aligned[1::2], strict=True):
                flag_pair(first, last, windows)
        sys.stdout.writelines(
            f"{one.to_string()}\n" for alignments in aligned for one in alignments
        )


def _chunks(path: str, size: int) -> Iterator[list[pysam.FastxRecord]]:
    """Cut where BWA cuts, since each chunk has its own estimate of the insert."""
    chunk: list[pysam.FastxRecord] = []
    bases = 0
    with pysam.FastxFile(path) as reads:
        for read in reads:
            read.name = str(read.name).removesuffix("/1").removesuffix("/2")
            chunk.append(read)
            bases += len(read.sequence or "")
            if bases >= size and len(chunk) % 2 == 0:
                yield chunk
                chunk, bases = [], 0
    if chunk:
        yield chunk


@contextmanager
def _core_log() -> Iterator[IO[str]]:
    """A file that takes what compiled code writes to standard error."""
    with TemporaryFile("w+") as log:
        usual = os.dup(2)
        os.dup2(log.fileno(), 2)
        try:
            yield log
        finally:
            os.dup2(usual, 2)
            os.close(usual)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
