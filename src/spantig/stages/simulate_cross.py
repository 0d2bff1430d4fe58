"""The `simulate cross` stage."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from spantig.base.arrays import Flags
from spantig.formats.fasta import write_fasta
from spantig.formats.records import Genome
from spantig.formats.results import check_folder, read_summary, staged, write_summary
from spantig.formats.sequences import read_genome
from spantig.formats.snps import Snps, read_snps
from spantig.formats.streams import compressed_output
from spantig.formats.tables import table_writer, write_table
from spantig.options.checks import Design, StrPath, thread_count
from spantig.options.simulate_cross import CrossOptions
from spantig.project.crosses import progeny_names
from spantig.simulate.draft import DraftPiece, draw_draft
from spantig.simulate.meiosis import Meiosis, random_snps
from spantig.simulate.pairs import PairModel, draw_pairs

FILES = ("draft.fasta", "truth.tsv", "snps.tsv", "inheritance.tsv")
_TRUTH = ("contig", "start", "end", "record", "record_start", "record_end", "strand")
_INHERITANCE = ("progeny", "haplotype", "record", "start", "end", "parent")


@dataclass(frozen=True)
class SimulatedCross:
    progeny: int
    snps: int
    contigs: int
    misjoins: int
    pairs: int


def simulate_cross(
    genome: StrPath,
    output: StrPath,
    *,
    progeny: int = 30,
    coverage: float = 5.0,
    design: Design = "haploid",
    snps: StrPath | None = None,
    snp_rate: float = 0.005,
    cm_per_mb: float = 300.0,
    conversions_per_mb: float = 4.0,
    contig_length: int = 70_000,
    misjoins: int = 0,
    read_length: int = 150,
    insert_size: float = 450.0,
    error_rate: float = 0.005,
    seed: int = 1,
    threads: int | None = None,
) -> SimulatedCross:
    """Cross the genome with a parent that differs by SNPs. Write its draft and the progeny's reads.

    The rates of crossover and of gene conversion are yeast's by default.

    Args:
        genome: A FASTA or GenBank file, or "-" for standard input.
        output: The folder for the result files.
        progeny: The number of progeny.
        coverage: The mean depth of each progeny.
        design: The kind of progeny.
        snps: The SNPs between the parents: a VCF file, or a table of record, position and the two
            bases.
        snp_rate: The share of bases at which the parents differ, without `snps`.
        cm_per_mb: The rate of crossovers, in centimorgans per megabase.
        conversions_per_mb: The gene conversions without a crossover, per megabase and meiosis.
        contig_length: The mean length of the draft's contigs.
        misjoins: The number of false joins in the draft.
        read_length: The length of each read, in bases.
        insert_size: The mean length of a fragment in bases, both reads included.
        error_rate: The share of the reads' bases that are wrong.
        seed: The seed of the random numbers.
        threads: The CPUs to use; by default, all that the process may. Results never depend on it.

    Returns:
        The numbers of progeny, SNPs, contigs, misjoins and pairs.

    Raises:
        InputError: A file cannot be used.
        UsageError: An argument cannot work.
    """
    CrossOptions.check(locals())
    model = PairModel(
        read_length=read_length,
        coverage=coverage,
        insert_size=insert_size,
        insert_sd=insert_size / 10,
        error_rate=error_rate,
    )
    threads, names = thread_count(threads), progeny_names(progeny)
    reads = [f"{name}.fastq.gz" for name in names]
    check_folder(output, [*FILES, *reads], filter(None, [genome, snps]))
    records = read_genome(genome)
    # Each has a stream of its own, so that more progeny or more depth leave the rest as it was.
    of_snps, of_draft, of_meiosis, of_reads = np.random.default_rng(seed).spawn(4)
    sites = read_snps(snps, records) if snps else random_snps(records, snp_rate, of_snps)
    contigs = draw_draft(records, contig_length, misjoins, of_draft)
    meiosis = Meiosis(records, sites.places, cm_per_mb, conversions_per_mb, of_meiosis)
    count = model.count_for(len(records.bases))
    earlier = _progeny_in(Path(output))

    with staged(output) as folder:
        _write_draft(folder, records, contigs)
        _write_snps(folder / "snps.tsv", records, sites)
        with table_writer(folder / "inheritance.tsv", _INHERITANCE) as add:
            for name, file, haplotypes in zip(names, reads, meiosis.progeny(design), strict=False):
                for block in _blocks(records, sites, haplotypes):
                    add((name, *block))
                own = _genome_of(records, sites, haplotypes)
                with compressed_output(folder / file) as fastq:
                    for batch in draw_pairs(own, model, count, of_reads, threads, interleaved=True):
                        fastq.write(batch.fastq[0])
        result = SimulatedCross(progeny, len(sites.places), len(contigs), misjoins, count * progeny)
        parameters = {
            "design": design,
            "snp_rate": None if snps else snp_rate,
            "cm_per_mb": cm_per_mb,
            "conversions_per_mb": conversions_per_mb,
            "contig_length": contig_length,
            **asdict(model),
            "seed": seed,
        }
        inputs = {"genome": records.path, "snps": snps and str(snps)}
        write_summary(folder, parameters, inputs, asdict(result))
    for name in progeny_names(earlier)[progeny:]:  # they would pass for this cross's
        Path(output, f"{name}.fastq.gz").unlink(missing_ok=True)
    return result


def _progeny_in(folder: Path) -> int:
    """Of the cross that was simulated there before, if any was."""
    try:
        summary = read_summary(folder)
        return int(summary["progeny"]) if "misjoins" in summary else 0
    except (OSError, ValueError):
        return 0


def _write_draft(folder: Path, genome: Genome, contigs: list[list[DraftPiece]]) -> None:
    named = {f"contig_{number}": parts for number, parts in enumerate(contigs, 1)}
    write_fasta(
        folder / "draft.fasta",
        ((name, b"".join(part.spell(genome) for part in parts)) for name, parts in named.items()),
    )
    with table_writer(folder / "truth.tsv", _TRUTH) as add:
        for name, parts in named.items():
            at = 0
            for record, start, end, reverse in parts:
                add((name, at, at + end - start, genome.names[record], start, end, "+-"[reverse]))
                at += end - start


def _write_snps(path: Path, genome: Genome, snps: Snps) -> None:
    records, positions = genome.locate(snps.places)
    rows = zip(
        (genome.names[record] for record in records),
        (positions + 1).tolist(),
        genome.bases[snps.places].tobytes().decode(),
        snps.bases.tobytes().decode(),
        strict=True,
    )
    write_table(path, ("record", "position", "first_parent", "second_parent"), rows)


def _blocks(genome: Genome, snps: Snps, haplotypes: Flags) -> Iterator[tuple[object, ...]]:
    """Each block of SNPs from one parent."""
    records, positions = genome.locate(snps.places)
    for number, own in enumerate(haplotypes, 1):
        starts = np.flatnonzero(np.diff(2 * records + own, prepend=-1))
        for first, after in pairwise([*starts, len(own)]):
            name = genome.names[records[first]]
            yield number, name, positions[first], positions[after - 1] + 1, 1 + int(own[first])


def _genome_of(genome: Genome, snps: Snps, haplotypes: Flags) -> Genome:
    copies, size = len(haplotypes), len(genome.bases)
    bases = np.tile(genome.bases, copies)
    for copy, own in enumerate(haplotypes):
        bases[copy * size + snps.places[own]] = snps.bases[own]
    offsets = np.cumsum(np.append(0, np.tile(genome.lengths, copies)))
    return replace(genome, bases=bases, offsets=offsets, circular=np.tile(genome.circular, copies))
