"""`audit` beside `minimap2 -a`, and against what a reference shows. Run it on an idle machine.

    audit.py speed GENOME [--preset r10] [--shares 0.1 1]
    audit.py truth REFERENCE READS ASSEMBLY...

`speed` audits the first part of a genome with its own simulated reads. `truth` takes the output of
any assemblers, and lists each place where the audit and the reference disagree. The reference is
aligned by minimap2, from PATH.
"""

import argparse
import re
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import SPANTIG, measure

import spantig
from spantig.base.dna import reverse_complement
from spantig.formats.fasta import write_fasta
from spantig.formats.paf import PafRecord, read_paf
from spantig.formats.records import Genome
from spantig.formats.sequences import read_genome, write_genome
from spantig.formats.tables import read_table
from spantig.formats.topology import read_assembly

MIN_INDEL, MIN_LOST, NEAR = 20, 1000, 500
Place = tuple[str, int, int, str]


def speed(genome: Path, preset: str, shares: list[float], coverage: int, folder: Path) -> None:
    text = max(read_genome(genome), key=len).replace(b"N", b"")
    print("| Genome | `audit` | `minimap2 -a` | Ratio | Faults |\n|--:|---|---|--:|--:|")
    for share in shares:
        write_fasta(folder / "g.fa", [("g", text[: round(share * len(text))])])
        measure(
            f"{SPANTIG} simulate reads g.fa --preset {preset} --coverage {coverage} -o r", folder, 1
        )
        ours = measure(f"{SPANTIG} audit g.fa r/reads.fastq -t 1 -o a", folder, 1)
        kind = "map-hifi" if preset == "hifi" else "map-ont"
        theirs = measure(f"minimap2 -t 1 -ax {kind} g.fa r/reads.fastq > /dev/null", folder, 1)
        faults = sum(row["severity"] == "fault" for row in read_table(folder / "a/findings.tsv"))
        ratio = ours.cpu / theirs.cpu
        print(
            f"| {share * len(text) / 1e6:.1f} Mb | {ours} | {theirs} | {ratio:.2f} | {faults} |",
            flush=True,
        )


def align(reference: Genome, contigs: Genome, folder: Path) -> list[PafRecord]:
    write_genome(folder / "reference.fa", reference)
    write_genome(folder / "contigs.fa", contigs)
    command = "minimap2 -cx asm20 -r 500,500 --secondary=no reference.fa contigs.fa > hits.paf"
    subprocess.run(command, shell=True, cwd=folder, check=True, capture_output=True)
    return sorted(read_paf(folder / "hits.paf"), key=lambda hit: (hit.query, hit.query_start))


def true_faults(reference: Genome, contigs: Genome, hits: list[PafRecord]) -> Iterator[Place]:
    sizes = dict(zip(reference.names, reference.lengths.tolist(), strict=True))
    for name, length in zip(contigs.names, contigs.lengths.tolist(), strict=True):
        own = [hit for hit in hits if hit.query == name]
        if not own:
            yield name, 0, length, "foreign contig"
            continue
        for hit in own:
            at = hit.query_start
            for size, step in hit.steps()[:: 1 if hit.strand == "+" else -1]:
                if step != "M" and size >= MIN_INDEL:
                    yield name, at, at + size * (step == "I"), f"indel of {size}"
                at += size * (step != "D")
        for one, other in pairwise(own):
            ends = one.target_end, other.target_start, other.target_end, one.target_start
            skipped = ends[1] - ends[0] if one.strand == "+" else ends[3] - ends[2]
            shift = (skipped - other.query_start + one.query_end + MIN_INDEL) % sizes[one.target]
            if (one.target, one.strand) != (other.target, other.strand) or shift >= 2 * MIN_INDEL:
                yield name, *sorted([one.query_end, other.query_start]), "break"
        whole = sizes[own[0].target]
        if len({hit.target for hit in own}) == 1 and length > whole * 1.002 + MIN_INDEL:
            yield name, whole, length, "longer than its replicon"
    for name, size in sizes.items():
        reached = 0
        for start, end in [*sorted(hit[7:9] for hit in hits if hit.target == name), (size, size)]:
            if start - reached >= MIN_LOST:
                yield "", reached, start, f"{name} lacks {reached}-{start}"
            reached = max(reached, end)


def wrong_bases(hits: list[PafRecord], contigs: Genome, reference: Genome) -> dict[str, set[int]]:
    """The places of the contigs at which they differ from the reference, to the nearest 100."""
    places = defaultdict(set)
    ours, theirs = (dict(zip(own.names, own, strict=True)) for own in (contigs, reference))
    for hit in hits:
        text = theirs[hit.target][hit.target_start : hit.target_end]
        text = text if hit.strand == "+" else reverse_complement(text)
        at, on = hit.query_start, 0
        for size, step in hit.steps()[:: 1 if hit.strand == "+" else -1]:
            pairs = zip(ours[hit.query][at : at + size], text[on : on + size], strict=False)
            wrong = [n for n, (a, b) in enumerate(pairs) if a != b] if step == "M" else [0]
            places[hit.query].update((at + n) // 100 for n in wrong)
            at, on = at + size * (step != "D"), on + size * (step != "I")
    return places


def truth(reference: Path, reads: Path, assemblies: list[Path], folder: Path) -> None:
    genome, notes = read_genome(reference, "circular"), []
    print(
        "| Assembly | True faults | Found | Faults reported | Borne out | Of bases | "
        "Borne out | PDR | Mended |"
    )
    print("|---" + "|--:" * 8 + "|")
    for path in assemblies:
        contigs, _ = read_assembly(path)
        result = spantig.audit_assembly(path, reads, folder / "audit", fix=True, threads=1)
        hits, rows = align(genome, contigs, folder), read_table(folder / "audit/findings.tsv")
        true, wrong = list(true_faults(genome, contigs, hits)), wrong_bases(hits, contigs, genome)

        def is_at(
            row: dict[str, str], place: Place, has_missing: bool = bool(result.missing_length)
        ) -> bool:
            if not place[0]:
                return has_missing and row["kind"] in ("missing", "deletion", "short_seam")
            start, end = int(row["start"]) - NEAR, int(row["end"]) + NEAR
            is_seam = row["kind"] in ("doubled", "overlap") and place[3] in (
                "break",
                "longer than its replicon",
            )
            return row["contig"] == place[0] and (
                is_seam or (start <= place[2] and place[1] <= end)
            )

        counts: Counter[str] = Counter()
        for place in true:
            counts["found"] += (is_found := any(is_at(row, place) for row in rows))
            notes += [f"{path}: not found: {place}"] * (not is_found)
        for row in (row for row in rows if row["severity"] == "fault"):
            kind = "bases" if row["kind"] == "bases" else "structure"
            near = range(int(row["start"]) // 100 - 1, int(row["end"]) // 100 + 2)
            is_small = (
                max(map(int, re.findall(r"about (\d+) bases", row["evidence"])), default=10**9)
                < 2 * MIN_INDEL
            )
            is_true = any(is_at(row, place) for place in true)
            is_true |= (kind == "bases" or is_small) and not wrong[row["contig"]].isdisjoint(near)
            counts.update({kind: 1, f"true {kind}": is_true})
            notes += [f"{path}: not borne out: {' '.join(row.values())}"] * (not is_true)
        pdr = (
            spantig.measure_pdr(reference, own, topology="circular", threads=1).pdr
            for own in (folder / "contigs.fa", folder / "audit/assembly.fasta")
        )
        cells = (
            counts[key] for key in ("found", "structure", "true structure", "bases", "true bases")
        )
        print(
            f"| {path} | {len(true)} |",
            *(f"{n:,} |" for n in cells),
            *(f"{n:.6f} |" for n in pdr),
            flush=True,
        )
    print(*notes, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    commands = parser.add_subparsers(required=True)
    timing, comparing = commands.add_parser("speed"), commands.add_parser("truth")
    timing.set_defaults(run=speed)
    timing.add_argument("genome", type=Path)
    timing.add_argument("--preset", default="r10")
    timing.add_argument("--coverage", type=int, default=30)
    timing.add_argument("--shares", nargs="+", type=float, default=[1])
    comparing.set_defaults(run=truth)
    for name, count in (("reference", None), ("reads", None), ("assemblies", "+")):
        comparing.add_argument(name, type=Path, nargs=count)
    options = vars(parser.parse_args())
    with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
        options.pop("run")(**options, folder=Path(scratch))


if __name__ == "__main__":
    main()
