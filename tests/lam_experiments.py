"""One trial of each experiment of Lam, Khalak and Tse (2014), Tables 2 to 4."""

import random
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig import assemble_reads, simulate_reads
from spantig.formats.sequences import read_genome
from spantig.paper.experiments.materials import modelled_genome
from spantig.paper.experiments.phasing import phase_copies, reads_of, similar_repeat
from spantig.paper.experiments.trials import matching_share
from spantig.paper.jobs.lam2014 import MARINUS_LENGTH, MARINUS_REPEATS
from spantig.simulate.genome import Planted, draw_genome

from genomes import as_reads, random_dna, read_fasta, revcomp, write_fasta
from noise import noisy_reads
from noisy_judge import judge


def like_marinus(seed):
    [(_, genome)] = modelled_genome(MARINUS_LENGTH, seed, **MARINUS_REPEATS)
    return genome.decode()


def whole_genome(path, length, depth, strands, seed):
    """Table 2: 1.5% substitutions. A success is one contig, at least 99.99% identical.

    With no path, the seed draws a genome too, which has the repeats of P. marinus.
    """
    genome = read_genome(path)[0].decode() if path else like_marinus(seed)
    with TemporaryDirectory() as scratch:
        folder, shared = Path(scratch), {"strands": strands, "topology": "circular", "threads": 1}
        write_fasta(folder / "genome.fa", [genome])
        model = {"read_length": length, "coverage": depth, "substitution_rate": 0.015, "seed": seed}
        simulate_reads(folder / "genome.fa", folder, **model, **shared)
        result = assemble_reads(folder / "reads.fasta", folder / "out", **shared)
        contig = next(iter(read_fasta(folder / "out/assembly.fasta").values()))
    if result.contigs > 1 or abs(len(contig) - len(genome)) > 1e-4 * len(genome):
        return "wrong" if result.verdict == "unique" else "undecided"
    shares = (matching_share(own.encode(), genome.encode()) for own in (contig, revcomp(contig)))
    return "success" if any((own or 0) >= 0.9999 for own in shares) else "wrong"


def with_indels(length, depth, seed):
    """Table 3: a success is one contig with under 5% errors."""
    repeats = [Planted.parse("repeat", 500), Planted.parse("interleaved", "200:100")]
    genome = draw_genome(50_000, repeats, seed)[0].tobytes().decode()
    reads = noisy_reads(
        random.Random(seed), genome, length, depth, (0, 0.015, 0.015), both_strands=False
    )
    judged = judge(reads, [genome], both_strands=False)
    if judged.contigs > 1 or not judged.is_whole:
        return "wrong" if judged.verdict == "unique" else "undecided"
    return "success" if judged.edits < 50 else "wrong"


def phasing(copies, flank, libraries, rng):
    """Table 4: at 10% insertions and 10% deletions, which way in leads to which way out."""
    reads = [
        read
        for copy in copies
        for length, depth in libraries
        for read in noisy_reads(rng, copy, length, depth, (0, 0.1, 0.1), circular=False)
    ]
    return phase_copies([copy.encode() for copy in copies], flank, as_reads(reads))


def phasing_synthetic(seed):
    rng = random.Random(seed)
    repeat = draw_genome(2000, [Planted.parse("repeat", "300:150:2")], seed)
    copies = [repeat[0][copy.start : copy.start + 300].tobytes().decode() for copy in repeat[1]]
    flanked = [random_dna(rng, 2350) + copy + random_dna(rng, 2350) for copy in copies]
    return phasing(flanked, 2350, [(100, 50), (240, 50)], rng)


def phasing_e_coli(seed):
    _, copies, flank = _repeat_of_e_coli()
    return phase_copies(copies, flank, reads_of(copies, [(3000, 80)], seed))


@cache
def _repeat_of_e_coli():
    """The bundled strain stands in for the paper's K-12, by its repeat that is most alike."""
    genome = Path(__file__).parents[1] / "resources/ecoli_536.fasta.gz"
    with TemporaryDirectory() as scratch:
        return similar_repeat(Path(scratch), str(genome), 5182, 1507, 3000)


def phasing_m_ruber(data, seed):
    genome, flank = read_genome(data / "genomes/meiothermus_ruber.fa.gz")[0].decode(), 2500
    copies = [genome[start - flank : start + 1217 + flank] for start in (1_193_348, 2_656_550)]
    return phasing(copies, flank, [(750, 80)], random.Random(seed))
