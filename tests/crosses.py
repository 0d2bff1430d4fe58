"""Crosses as counts of alleles, which need no aligner, and a judge of what refine made of them."""

import random
from collections import defaultdict
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from spantig.formats.records import Genome, Sequences
from spantig.formats.snps import Snps
from spantig.formats.tables import read_table
from spantig.formats.vcf import AlleleDepths
from spantig.options.refine import RefineOptions
from spantig.refine.counts import counts_of_variants
from spantig.simulate.draft import draw_draft
from spantig.simulate.meiosis import Meiosis, random_snps
from spantig.stages.progeny import Progeny
from spantig.stages.refine import refine_by

from genomes import random_dna, revcomp

READ, ERROR = 150, 0.003


def genome_of(named):
    packed = Sequences.of(list(named.values()))
    return Genome(packed.bases, packed.offsets, "draft", list(named), np.zeros(len(named), bool))


def random_genome(lengths, seed=1):
    rng = random.Random(seed)
    return genome_of({f"c{n}": random_dna(rng, size).encode() for n, size in enumerate(lengths)})


@dataclass
class Cross:
    """`contigs` has each contig's cuttings of the genome, and `children` their haplotypes."""

    genome: Genome
    snps: Snps
    contigs: list
    children: list
    random: np.random.Generator

    @staticmethod
    def of(genome, progeny, seed, design="haploid", snps=None, length=70_000, misjoins=0, cm=300):
        random = np.random.default_rng(seed)
        snps = snps or random_snps(genome, 0.003, random)
        children = Meiosis(genome, snps.places, cm, 4, random).progeny(design)
        contigs = draw_draft(genome, length, misjoins, random)
        return Cross(genome, snps, contigs, list(islice(children, progeny)), random)

    @property
    def named(self):
        return {f"contig_{number}": own for number, own in enumerate(self.contigs, 1)}

    @property
    def positions(self):
        records, positions = self.genome.locate(self.snps.places)
        return [positions[records == own] for own in range(len(self.genome))]

    @property
    def draft(self):
        return genome_of(
            {
                name: b"".join(part.spell(self.genome) for part in parts)
                for name, parts in self.named.items()
            }
        )

    def reads(self, coverage):
        """For each SNP and progeny, the reads of the two parents' alleles."""
        places, size = self.snps.places, len(self.genome.bases)
        reads = np.zeros((len(places), len(self.children), 2), np.uint8)
        for number, haplotypes in enumerate(self.children):
            for own in haplotypes:
                count = round(coverage * size / READ / len(haplotypes))
                starts = np.sort(self.random.integers(-READ, size, count))
                depth = np.subtract(*np.searchsorted(starts, [places, places - READ]))
                second = self.random.binomial(depth, np.where(own, 1 - ERROR, ERROR))
                reads[:, number] += np.column_stack([depth - second, second]).astype(np.uint8)
        return reads

    def depths(self, reads):
        """In the draft's order and places."""
        order, places, at = [], [], 0
        for record, start, end, reverse in (part for parts in self.contigs for part in parts):
            positions = self.snps.places - self.genome.offsets[record]
            own = np.flatnonzero((start <= positions) & (positions < end))[:: -1 if reverse else 1]
            order.append(own)
            places.append(at + (end - 1 - positions[own] if reverse else positions[own] - start))
            at += end - start
        names = [f"p{number}" for number in range(reads.shape[1])]
        return AlleleDepths(names, np.concatenate(places), reads[np.concatenate(order)])

    def refine(self, folder, reads, **thresholds):
        progeny = Progeny(counts_of_variants(self.depths(reads)), [])
        return refine_by(self.draft, progeny, [], folder, RefineOptions(**thresholds), 1)

    def write_vcf(self, path, reads):
        draft, depths = self.draft, self.depths(reads)
        lines = ["##fileformat=VCFv4.2", '##FORMAT=<ID=AD,Number=R,Type=Integer,Description="">']
        lines += [
            f"##contig=<ID={n},length={s}>" for n, s in zip(draft.names, draft.lengths, strict=True)
        ]
        lines.append(
            "\t".join(["#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT", *depths.samples])
        )
        sites = zip(
            *draft.locate(depths.places), draft.bases[depths.places], depths.reads, strict=True
        )
        for contig, position, base, own in sites:
            site = f"{draft.names[contig]}\t{position + 1}\t.\t{chr(base)}\t{revcomp(chr(base))}"
            lines.append("\t".join([site, ".\t.\t.\tAD", *(f"{a},{b}" for a, b in own.tolist())]))
        path.write_text("\n".join(lines) + "\n")
        return path


def read_agp(path):
    """Each scaffold's gaps, as lengths, and components, as contig, start, end and orientation."""
    scaffolds, done = defaultdict(list), defaultdict(int)
    for line in path.read_text().splitlines()[1:]:
        name, start, end, number, kind, *rest = line.split("\t")
        part = int(rest[0]) if kind in "NU" else (rest[0], int(rest[1]) - 1, int(rest[2]), rest[3])
        size = part if kind in "NU" else part[2] - part[1]
        assert (int(start), int(end)) == (done[name] + 1, done[name] + size)
        assert rest[0] != name
        assert kind != "U" or size == 100
        assert int(number) == len(scaffolds[name]) + 1
        done[name] += size
        scaffolds[name].append(part)
    return scaffolds


def judge(agp, truth, snps):
    """Count what is wrong. `truth` has each contig's cuttings, and `snps` each record's positions.

    A piece is where most of it comes from, and is misjoined if it has ten SNPs from elsewhere.
    """
    faults = dict.fromkeys(("misjoins_left", "false_joins", "misordered", "misoriented"), 0)
    for parts in read_agp(agp).values():
        placed = []
        for contig, start, end, sign in (part for part in parts if not isinstance(part, int)):
            sources = sorted(_sources(truth[contig], start, end))
            faults["misjoins_left"] += any(
                np.diff(np.searchsorted(snps[record], [low, low + size]))[0] >= 10
                for size, record, low, _ in sources[:-1]
            )
            _, record, low, reverse = sources[-1]
            placed.append((record, low, None if sign == "?" else reverse != (sign == "-")))
        steps = [b[1] - a[1] for a, b in pairwise(placed) if a[0] == b[0]]
        backwards = sum(np.sign(steps)) < 0
        faults["false_joins"] += len(placed) - 1 - len(steps)
        faults["misordered"] += sum((step < 0) != backwards for step in steps)
        if len(steps) > 1:
            faults["misoriented"] += sum(own not in (None, backwards) for *_, own in placed)
    return {kind: int(count) for kind, count in faults.items()}


def _sources(cuttings, start, end):
    at = 0
    for record, low, high, reverse in cuttings:
        first, last = max(start - at, 0), min(end - at, high - low)
        if first < last:
            yield last - first, record, high - last if reverse else low + first, reverse
        at += high - low


def rebuilt(folder, draft):
    """The sequences that the AGP spells. Each base must be in it once, or be listed as removed."""
    uses = {name: np.zeros(len(text), int) for name, text in draft.items()}
    complement = str.maketrans("ACGTRYKMBDHVacgtrykmbdhv", "TGCAYRMKVHDBtgcayrmkvhdb")
    spelt = defaultdict(str)
    for name, parts in read_agp(folder / "assembly.agp").items():
        name = name.removesuffix("_unchanged")
        for part in parts:
            if isinstance(part, int):
                spelt[name] += "N" * part
                continue
            contig, start, end, sign = part
            text = draft[contig][start:end]
            spelt[name] += text.translate(complement)[::-1] if sign == "-" else text
            uses[contig][start:end] += 1
    for row in read_table(folder / "removed.tsv"):
        uses[row["contig"]][int(row["start"]) : int(row["end"])] += 1
    assert all((own == 1).all() for own in uses.values())
    return spelt


def texts_of(genome):
    letters = Sequences(genome.as_given, genome.offsets)
    return {name: text.decode() for name, text in zip(genome.names, letters, strict=True)}
