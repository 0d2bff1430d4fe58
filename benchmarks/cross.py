"""Refine drafts of yeast by simulated spores, and print quality and cost beside samtools.

Needs minimap2, samtools and SPAdes. Reads and alignments are kept in the work folder, since they
take far longer to make than to refine.
"""

import argparse
import csv
import json
import shlex
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from peers import SPANTIG, measure, times_as_fast

ALIGN = (
    "minimap2 -x sr -d draft.mmi draft.fasta && for reads in *.fastq.gz; do"
    " minimap2 -ax sr -t $THREADS draft.mmi $reads | samtools sort -o ${reads%.fastq.gz}.bam; done"
)
SPADES = (
    f"{SPANTIG} simulate pairs genome.fa --read-length 150 --insert-size 450 --coverage 25 -o pairs"
    " && spades.py --only-assembler -k 55,77 -t $THREADS -o spades"
    " -1 pairs/reads_1.fastq.gz -2 pairs/reads_2.fastq.gz && cp spades/contigs.fasta draft.fasta"
)
PEERS = {
    "samtools view -c": "for file in *.bam; do samtools view -c $file; done",
    "samtools mpileup -B": "samtools mpileup -B -f draft.fasta *.bam",
}
MEASURES = ("contigs", "pdr", "nga50", "misassemblies", "genome_fraction", "loss_false_joins")


@dataclass(frozen=True)
class Case:
    progeny: int
    coverage: float
    other_draft: str = ""  # commands that write it in place of the simulated one


CASES = {
    "30x5": Case(30, 5),
    "60x1": Case(60, 1),
    "spades": Case(60, 1, SPADES),
    "complete": Case(60, 1, "cp genome.fa draft.fasta"),
}


def prepare(case: Case, folder: Path, options: argparse.Namespace) -> None:
    genome, snps = (shlex.quote(str(path.resolve())) for path in (options.genome, options.snps))
    simulate = (
        f"gzip -dcf {genome} > genome.fa && {SPANTIG} simulate cross genome.fa --snps {snps} -o ."
        f" --progeny {case.progeny} --coverage {case.coverage} --misjoins 10 --seed {options.seed}"
    )
    folder.mkdir(parents=True, exist_ok=True)
    steps = filter(None, [simulate, case.other_draft, ALIGN, "touch ready"])
    measure(" && ".join(steps), folder, options.threads)


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def describe_cuts(folder: Path) -> str:
    cuts = rows_of(folder / "refined/breaks.tsv")
    misjoins = [row for row in rows_of(folder / "truth.tsv") if int(row["start"])]
    errors = [
        abs(int(cut["position"]) - int(row["start"]))
        for row in misjoins
        for cut in cuts
        if cut["contig"] == row["contig"]
    ]
    worst = max(errors, default=0)
    return f"{len(errors)} cuts in the {len(misjoins)} misjoined contigs, {worst} bases off at most"


def contest(name: str, folder: Path, options: argparse.Namespace) -> None:
    refine = f"{SPANTIG} refine draft.fasta *.bam -t $THREADS -o refined"
    ours = measure(refine, folder, options.threads)
    summary = json.loads((folder / "refined/summary.json").read_text())
    print(f"{name}: {ours}; {summary['breaks']} breaks, {summary['joins']} joins", flush=True)
    if not CASES[name].other_draft:
        print(f"  {describe_cuts(folder)}")
    kinds = Counter(
        row["sized_by"] or "nothing"
        for row in rows_of(folder / "refined/links.tsv")
        if row["joined_by"] == "gap"
    )
    print(f"  {summary['unlocalized']} pieces left out; gaps sized by {dict(kinds.most_common())}")
    evaluate = f"{SPANTIG} evaluate draft.fasta refined/assembly.fasta -r genome.fa -o measured"
    measure(f"{evaluate} --no-nucmer -t $THREADS", folder, options.threads)
    for row in rows_of(folder / "measured/metrics.tsv"):
        print(f"  {row['assembly']}: " + ", ".join(f"{key} {row[key]}" for key in MEASURES))
    for peer, command in PEERS.items() if options.peers else []:
        theirs = measure(command, folder, options.threads)
        print(f"  {peer}: {theirs}; {times_as_fast(ours, theirs)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("genome", type=Path, help="yeast S288C")
    parser.add_argument("snps", type=Path, help="its SNPs against SK1")
    parser.add_argument("work", type=Path)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--peers", action=argparse.BooleanOptionalAction, default=True)
    options = parser.parse_args()
    for name in options.cases:
        folder = options.work / f"{name}-{options.seed}"
        if not (folder / "ready").exists():
            prepare(CASES[name], folder, options)
        contest(name, folder, options)


if __name__ == "__main__":
    main()
