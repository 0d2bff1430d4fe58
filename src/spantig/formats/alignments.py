"""SAM, BAM and CRAM. BAM's records go straight to the core, and htslib turns the others into it."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile
from typing import BinaryIO, cast

from spantig.base.errors import InputError
from spantig.formats.bam_header import DAMAGED, Alignments, after_header
from spantig.formats.records import Genome
from spantig.formats.streams import byte_chunks
from spantig.options.checks import StrPath

_SAMTOOLS = "import sys, pysam; pysam.view(*sys.argv[1:], catch_stdout=False)"
_SAM = re.compile(rb"@(HD|SQ|RG|PG|CO)\t")


@contextmanager
def open_alignments(
    path: StrPath, draft: Genome, plain_draft: Callable[[], Path]
) -> Iterator[Alignments]:
    """Refuse those of another draft. `plain_draft` is called for CRAM, which needs the FASTA."""
    with ExitStack() as stack:
        chunks = stack.enter_context(closing(byte_chunks(path)))
        first = next(chunks, b"")
        if first.startswith(b"CRAM") or _SAM.match(first):
            check_contigs(path, _contigs_by_htslib(path), draft)
            reference = ["-T", str(plain_draft())] if first.startswith(b"CRAM") else []
            chunks, first = stack.enter_context(closing(_as_bam(path, reference, draft))), b""
        elif not first:
            raise InputError(path, "the file is empty. Check the step that wrote it")
        elif not first.startswith(b"BAM\1"):
            problem = "this is not BAM, CRAM or VCF. Align each progeny's reads to the draft"
            raise InputError(path, problem)
        alignments = after_header(path, chain([first], chunks))
        check_contigs(path, alignments.contigs, draft)
        if len(samples := {line["SM"] for line in alignments.lines("RG") if "SM" in line}) > 1:
            problem = f"the reads are of {len(samples)} samples. Give a file for each progeny"
            raise InputError(path, f"{problem}, as from `samtools split`")
        yield alignments


def check_contigs(path: StrPath, theirs: Mapping[str, int], draft: Genome) -> None:
    """Their order does not matter."""
    ours = dict(zip(draft.names, draft.lengths.tolist(), strict=True))
    if not theirs:
        raise InputError(path, "the reads are not aligned. Align them to the draft")
    for name in [*theirs, *ours]:
        if theirs.get(name) != ours.get(name):
            sizes = (
                f"{lengths[name]:,} bases" if name in lengths else "no record"
                for lengths in (theirs, ours)
            )
            raise of_another_draft(
                path, draft, "{!r} has {} here and {} there".format(name, *sizes)
            )


def of_another_draft(
    path: StrPath, draft: Genome, difference: str, line: int | None = None
) -> InputError:
    problem = f"the alignments were not made against {draft.path}: {difference}"
    return InputError(path, f"{problem}. Align the reads to that draft", line)


def sort_alignments(source: StrPath, target: Path, threads: int) -> None:
    """Write sorted BAM and its index, which is CSI since BAI ends at 512 Mb."""
    import pysam

    options = ("--no-PG", "-@", str(threads - 1), "-m", "500M", "-o", str(target.absolute()))
    pysam.sort(*options, str(Path(source).absolute()))
    pysam.index("-c", str(target.absolute()))


def _contigs_by_htslib(path: StrPath) -> dict[str, int]:
    import pysam

    if not Path(path).is_file():
        raise InputError(path, "only BAM can come from a pipe. Add `samtools view -u` to it")
    verbosity = pysam.set_verbosity(0)
    try:
        with pysam.AlignmentFile(str(Path(path).absolute()), check_sq=False) as file:
            return dict(zip(file.references, file.lengths, strict=True))
    except (OSError, ValueError):
        raise InputError(path, DAMAGED) from None
    finally:
        pysam.set_verbosity(verbosity)


def _as_bam(path: StrPath, reference: list[str], draft: Genome) -> Generator[bytes]:
    """In a process of its own, since samtools writes to standard output."""
    options = ("-u", "--no-PG", "--input-fmt-option", "decode_md=0") if reference else ("-u",)
    command = [sys.executable, "-P", "-c", _SAMTOOLS, *options, *reference, Path(path).absolute()]
    # Without REF_PATH, htslib would ask a server for a contig that is not the draft's.
    environment = os.environ | {"REF_PATH": os.devnull, "OPENBLAS_NUM_THREADS": "1"}
    with (
        TemporaryFile() as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, env=environment) as process,
    ):
        try:
            yield from byte_chunks(path, cast(BinaryIO, process.stdout))
        except InputError:
            process.kill()
        except GeneratorExit:
            process.kill()
            raise
        failed = process.wait()
        log.seek(0)
        messages = log.read()
    if re.search(rb"MD5|M5", messages):
        raise of_another_draft(path, draft, "a contig has other bases")
    if failed or b"truncated" in messages:
        raise InputError(path, DAMAGED)
