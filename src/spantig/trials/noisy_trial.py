"""One trial of a real run: reads with the errors and artefacts of a sequencer, and uneven depth."""

import math

import numpy as np

from spantig.assemble.choice import assemble
from spantig.assemble.contigs import Contig
from spantig.assemble.engine import Problem
from spantig.assemble.survey import Molecules
from spantig.base.errors import InputError
from spantig.check.mapping import map_reads
from spantig.formats.records import Genome, Reads, Sequences
from spantig.options.checks import Strands
from spantig.simulate.run import draw_run
from spantig.simulate.run_model import RunModel
from spantig.stats.lengths import ReadLengths
from spantig.tiles.settings import Settings
from spantig.trials.thresholds import MAX_LOST_SHARE, MAX_SHIFT, PRESET_ERROR_RATES
from spantig.trials.trial import Outcome


def model_of(error_rate: float, gradient: float, depth: float, strands: Strands) -> RunModel:
    """The preset whose errors are nearest, with those scaled to the rate."""
    preset, own = min(PRESET_ERROR_RATES.items(), key=lambda n: abs(math.log(n[1] / error_rate)))
    return RunModel.of(
        preset, coverage=depth, gradient=gradient, strands=strands, error_factor=error_rate / own
    )


def run_noisy_trial(
    genome: Genome, model: RunModel, lengths: ReadLengths, algorithms: list[str], seed: int
) -> dict[str, Outcome]:
    """Each algorithm gets the same reads. As with a user's sample, it is told nothing."""
    reads = draw_run(genome, model, seed, lengths=lengths).reads
    return {algorithm: _outcome(genome, reads, model, algorithm) for algorithm in algorithms}


def _outcome(genome: Genome, reads: Reads, model: RunModel, algorithm: str) -> Outcome:
    try:
        found = assemble(Problem(reads, Molecules(), model.strands == "both", 1), algorithm)
    except InputError:  # too few reads to build anything from
        return "incomplete"
    if found.assembly.verdict != "unique":
        return found.assembly.verdict
    settings = Settings.for_reads(reads, found.error_rate)
    return "success" if are_the_molecules(found.assembly.contigs, genome, settings) else "wrong"


def are_the_molecules(contigs: list[Contig], genome: Genome, settings: Settings) -> bool:
    """Whether each record has one contig of its shape, which follows it from end to end.

    Single bases may be wrong, as they are wherever only one or two reads lie.
    """
    texts = Sequences.of([contig.sequence for contig in contigs])
    mapping = map_reads(list(genome), genome.circular.tolist(), texts, settings, 1)
    records = []
    for number, contig in enumerate(contigs):
        own = mapping.alignments.where(mapping.alignments.read == number)
        if not len(own.read):
            return False
        # A piece that lies within a repeat may have mapped to any copy.
        spans = own.read_end - own.read_start
        own = own.where((own.tied == 0) | (spans == spans.max()))
        record, reverse = int(own.contig[0]), bool(own.reverse[0])
        size = int(genome.lengths[record])
        step = -1 if reverse else 1
        first, last = (own.end, own.start) if reverse else (own.start, own.end)
        shifts = step * (first[1:] - last[:-1]) - (own.read_start[1:] - own.read_end[:-1])
        slack = MAX_SHIFT + MAX_LOST_SHARE * size
        if (
            (own.contig != record).any()
            or (own.reverse != reverse).any()
            or (np.abs((shifts + size // 2) % size - size // 2) > MAX_SHIFT).any()
            or contig.circular != genome.circular[record]
            or max(abs(len(contig.sequence) - size), size - mapping.mapped[number]) > slack
        ):
            return False
        records.append(record)
    is_shifted = (np.abs(mapping.indels.size) > MAX_SHIFT).any()
    return sorted(records) == list(range(len(genome))) and not is_shifted
