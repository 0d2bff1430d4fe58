"""Time `repeats` on both strands of large genomes, beside GenomeTools on one strand.

Debian's vt-examples has human chromosome 20, and smalt-examples has P. falciparum.
"""

import argparse
import json
import shlex
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import CONTESTS, SPANTIG, measure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genomes", nargs="+", type=Path, help="FASTA, plain or gzipped")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    print("| Genome | Bases | spantig | GenomeTools | Times as fast (CPU; wall) | Bytes a base |")
    print("|---|--:|---|---|--:|--:|")
    for genome in options.genomes:
        with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
            folder = Path(scratch)
            measure(f"gzip -dcf {shlex.quote(str(genome.resolve()))} > genome.fa", folder, 1)
            ours = measure(f"{SPANTIG} repeats genome.fa -t $THREADS -o r", folder, options.threads)
            theirs = measure(CONTESTS["repeats"].theirs, folder, options.threads)
            bases = json.loads((folder / "r/summary.json").read_text())["genome_length"]
        print(
            f"| {genome.name} | {bases:,} | {ours} | {theirs} | {theirs.cpu / ours.cpu:.1f}; "
            f"{theirs.wall / ours.wall:.1f} | {1e6 * ours.megabytes / bases:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
