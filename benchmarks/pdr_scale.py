"""Time `pdr` on a human chromosome: beside BWA, and on a tenth of it. Run it on an idle machine."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import BWA, SPANTIG, beside_bwa, measure, times_as_fast

# The mean length of a contig, and the bases between two errors.
DRAFTS = {
    "500 kb contigs, an error in 20 kb": (500_000, 20_000),
    "600-base contigs, an error in 20 kb": (600, 20_000),
    "one contig, an error in 500 bases": (10**10, 500),
}


def prepare(folder: Path, source: Path, length: int | None, draft: str) -> None:
    from drafts import write_blocks, write_draft, write_genome

    genome = write_genome(folder, source, length)
    write_blocks(folder, genome)
    write_draft(folder, genome, *DRAFTS[draft])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chromosome", type=Path, help="Debian's vt-examples has ref/20.fa.gz")
    numbers = range(1, len(DRAFTS) + 1)
    parser.add_argument("--drafts", type=int, nargs="+", choices=numbers, default=numbers)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--no-bwa", action="store_true")
    options = parser.parse_args()
    for draft in (list(DRAFTS)[number - 1] for number in options.drafts):
        for length in (6_300_000, None):
            with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
                folder = Path(scratch)
                # A child's peak memory starts at its parent's, so this process has to stay small.
                with ProcessPoolExecutor(1) as apart:
                    apart.submit(prepare, folder, options.chromosome, length, draft).result()
                ours = measure(
                    f"{SPANTIG} pdr genome.fa draft.fa -t $THREADS", folder, options.threads
                )
                print(f"{draft}, {f'{length:,} bases' if length else 'whole'}: {ours}", flush=True)
                if not length and not options.no_bwa:
                    theirs = measure(BWA, folder, options.threads)
                    print(f"  bwa index + mem: {theirs}; {times_as_fast(ours, theirs)}")
                    print(f"  {beside_bwa(folder, options.threads)}", flush=True)


if __name__ == "__main__":
    main()
