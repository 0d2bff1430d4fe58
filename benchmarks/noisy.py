"""Assemble reads with errors beside the peers, on an idle machine, and print cost and quality.

The peers are Debian's minimap2, miniasm, racon and wtdbg2. The real reads are in its racon and
wtdbg2-examples.
"""

import argparse
import csv
import shlex
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import GENOME, SPANTIG, measure

LAMBDA = "/usr/share/doc/racon/examples/data/sample_"
ERRORS = "--substitution-rate 0.008 --insertion-rate 0.006 --deletion-rate 0.006"
PEERS = {
    "minimap2 + miniasm + racon": "minimap2 -x ava-ont -t $THREADS $READS $READS > all.paf"
    """ && miniasm -f $READS all.paf | awk '/^S/ {print ">" $2; print $3}' > draft.fa"""
    " && minimap2 -x map-ont -t $THREADS draft.fa $READS > on.paf"
    " && racon -t $THREADS $READS on.paf draft.fa > out.fa",
    "wtdbg2": "wtdbg2 -x rs -g 4.6m -t $THREADS -i $READS -fo w"
    " && wtpoa-cns -t $THREADS -i w.ctg.lay.gz -fo out.fa",
}
MEASURES = ("contigs", "n50", "misassemblies", "mismatches_per_100kb", "indels_per_100kb")


@dataclass(frozen=True)
class Case:
    prepare: str  # commands that write genome.fa and the reads
    reads: str
    topology: str
    peer: str | None = None


def simulated(genome: Path, depth: int, topology: str, peer: str | None = None) -> Case:
    model = f"--topology {topology} --read-length 8000 --n50 11000 --coverage {depth} {ERRORS}"
    unpack = f"gzip -dcf {shlex.quote(str(genome.resolve()))} > genome.fa"
    commands = f"{unpack} && {SPANTIG} simulate reads genome.fa {model} -o r"
    return Case(commands, "r/reads.fasta", topology, peer)


def cases(yeast: Path | None) -> dict[str, Case]:
    miniasm = "minimap2 + miniasm + racon"
    return {
        "E. coli 536, 30x": simulated(GENOME, 30, "circular", miniasm),
        "E. coli 536, 50x": simulated(GENOME, 50, "circular"),
        **{f"yeast, {depth}x": simulated(yeast, depth, "linear") for depth in (15, 30) if yeast},
        "lambda, nanopore": Case(
            f"gzip -dc {LAMBDA}reference.fasta.gz > genome.fa",
            f"{LAMBDA}reads.fastq.gz",
            "linear",
            miniasm,
        ),
        "E. coli K-12, PacBio CLR": Case(
            "tar xzf /usr/share/doc/wtdbg2-examples/selfSampleData.tar.gz --strip-components 1"
            " && mv reference.fasta genome.fa",
            *("pacbio_filtered.fastq", "circular", "wtdbg2"),
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="the cases whose names hold this")
    parser.add_argument("--yeast", type=Path, help="S288C, for two more cases")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    print("| Reads | Assembler | Cost | Contigs | N50 | Misassemblies | Errors in 100 kb |")
    print("|---|---|---|--:|--:|--:|--:|")
    for name, case in cases(options.yeast).items():
        if options.only not in name:
            continue
        shape = f"--topology {case.topology}"
        molecules = "--molecules $(grep -c '>' genome.fa)" * (case.topology == "linear")
        ours = f"{SPANTIG} assemble $READS {shape} {molecules} -t $THREADS -o a"
        ours += " && cp a/assembly.fasta out.fa"
        commands = {"spantig": ours} | ({case.peer: PEERS[case.peer]} if case.peer else {})
        with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
            folder = Path(scratch)
            measure(case.prepare, folder, options.threads)
            for assembler, command in commands.items():
                cost = measure(f"READS={case.reads}; {command}", folder, options.threads)
                measure(
                    f"{SPANTIG} evaluate out.fa -r genome.fa {shape} --no-nucmer -o e", folder, 1
                )
                with (folder / "e/metrics.tsv").open() as file:
                    row = next(csv.DictReader(file, delimiter="\t"))
                contigs, n50, wrong, *errors = (float(row[key]) for key in MEASURES)
                quality = f"{contigs:.0f} | {n50:,.0f} | {wrong:.0f} | {sum(errors):,.2f}"
                print(f"| {name} | {assembler} | {cost} | {quality} |", flush=True)


if __name__ == "__main__":
    main()
