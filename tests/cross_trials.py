"""Refine yeast by many simulated crosses, from their counts of alleles, and print what goes wrong.

SPANTIG_DATA must name the folder of real genomes.
"""

import argparse
import gzip
import logging
import os
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from spantig import measure_pdr
from spantig.formats.sequences import read_genome
from spantig.formats.snps import read_snps

from crosses import Cross, judge

GENOME, SNPS = "genomes/yeast_s288c.fa.gz", "cross/yeast_s288c_x_sk1_snps.tsv.gz"
TETRAD = "cross/yeast_s288c_x_sk1_tetrad.tsv.gz"
CASES = {
    "30 spores, 5x": (30, 5, "haploid"),
    "60 spores, 1x": (60, 1, "haploid"),
    "8 tetrads, 5x": (32, 5, "tetrads"),
    "30 inbred, 5x": (30, 5, "inbred"),
    "30 F2, 5x": (30, 5, "f2"),
}


def yeast_cross(data, progeny, seed, design="haploid", **draft):
    genome = read_genome(data / GENOME)
    return Cross.of(genome, progeny, seed, design, read_snps(data / SNPS, genome), **draft)


def real_tetrad(data, cross, coverage):
    """Reads of its four spores at each SNP, with none where its call is missing."""
    offsets = dict(zip(cross.genome.names, cross.genome.offsets.tolist(), strict=False))
    sites = {place: number for number, place in enumerate(cross.snps.places.tolist())}
    reads = np.zeros((len(sites), 4, 2), np.uint8)
    for line in gzip.decompress((data / TETRAD).read_bytes()).decode().splitlines()[1:]:
        record, position, *calls = line.split("\t")
        if (site := sites.get(offsets[record] + int(position) - 1)) is not None:
            reads[site] = [[call == "S288C", call == "SK1"] for call in calls]
    return cross.random.poisson(coverage * reads).astype(np.uint8)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    options, data = parser.parse_args(), Path(os.environ["SPANTIG_DATA"])
    logging.disable()
    for name in options.cases:
        (progeny, coverage, design), faults, scores = CASES[name], Counter(), []
        for seed in range(options.first_seed, options.first_seed + options.seeds):
            cross = yeast_cross(data, progeny, seed, design, misjoins=10)
            with TemporaryDirectory() as scratch:
                result = cross.refine(Path(scratch), cross.reads(coverage))
                faults.update(judge(Path(scratch, "assembly.agp"), cross.named, cross.positions))
                faults.update(cuts=result.breaks, joins=result.joins)
                scores.append(measure_pdr(data / GENOME, Path(scratch, "assembly.fasta")).pdr)
        print(f"{name}: PDR", *(f"{own:.4f}" for own in sorted(scores)), dict(faults), flush=True)


if __name__ == "__main__":
    main()
