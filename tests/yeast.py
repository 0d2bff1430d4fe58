"""Crosses of yeast over the real SNPs of S288C and SK1, from the files in SPANTIG_DATA."""

import gzip

import numpy as np

from spantig.formats.sequences import read_genome
from spantig.formats.snps import read_snps

from crosses import Cross

GENOME, SNPS = "genomes/yeast_s288c.fa.gz", "cross/yeast_s288c_x_sk1_snps.tsv.gz"
TETRAD = "cross/yeast_s288c_x_sk1_tetrad.tsv.gz"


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
