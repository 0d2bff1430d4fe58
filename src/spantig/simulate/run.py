"""A simulated run of long reads, in memory.

    model = RunModel.of("r10", coverage=40, read_length=3000, gradient=2,
                        copy_number={"plasmid": 8}, variant=["inversion:chr:100-900:0.5"])
    run = draw_run(genome, model, seed=1)

`run.reads` are the reads that `simulate reads` would write, and `run.qualities` their Phred scores,
one for each of `reads.bases`. `run.forms` lists the sample's molecules, the genome's records first.
`run.truth` is a structured array with a row for each read, and the fields of `artefacts.TRUTH`:

- `kind`: one of `artefacts.KINDS`.
- `form`, `start`, `end`, `reverse`: the stretch of `forms[form]` that the read starts with. `end`
  is past a circle's length where the read crosses its origin. Junk has the form -1.
- `form2`, `start2`, `end2`, `reverse2`: the second stretch of a chimera, fold-back or hairpin read.
- `fragment`: a number that a duplex read shares with its two parents.
- `start_adapter`, `middle_adapter`, `end_adapter`: bases of adapter, before errors.
- `substitutions`, `insertions`, `deletions`: the bases in error.
"""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spantig import _core
from spantig.base.arrays import Bytes
from spantig.base.errors import UsageError
from spantig.formats.records import Genome, Reads, Sequences
from spantig.formats.sequences import MAX_READ_BASES
from spantig.simulate.artefacts import count_layouts, draw_layout
from spantig.simulate.forms import Form, draw_forms
from spantig.simulate.fragments import FragmentPool
from spantig.simulate.run_model import RunModel
from spantig.simulate.statements import parse_motif
from spantig.stats.lengths import ReadLengths

logger = logging.getLogger(__name__)

_BASES_IN_BATCH = 1 << 24
_MAX_READS_IN_BATCH = 1 << 16
_SOURCE = ("the simulated reads",)
_ERRORS = ("substitutions", "insertions", "deletions")
_log_normal = lru_cache(maxsize=16)(ReadLengths.log_normal)


@dataclass(frozen=True)
class SimulatedRun:
    reads: Reads
    qualities: Bytes
    truth: NDArray[np.void]
    forms: list[Form]


def draw_run(
    genome: Genome,
    model: RunModel,
    seed: int,
    *,
    contaminant: Genome | None = None,
    lengths: ReadLengths | None = None,
    threads: int = 1,
) -> SimulatedRun:
    """The whole run. It does not depend on `threads`."""
    batches = list(Sequencer(genome, model, seed, contaminant, lengths).batches(threads))
    if len(batches) == 1:
        return batches[0]
    bases = np.concatenate([batch.reads.in_memory().bases for batch in batches])
    offsets = np.cumsum(np.concatenate([[0], *(batch.reads.lengths for batch in batches)]))
    return SimulatedRun(
        Reads(Sequences(bases, offsets), _SOURCE),
        np.concatenate([batch.qualities for batch in batches]),
        np.concatenate([batch.truth for batch in batches]),
        batches[0].forms,
    )


class Sequencer:
    """A checked sample, ready to be read once. `lengths` replace the model's."""

    def __init__(
        self,
        genome: Genome,
        model: RunModel,
        seed: int,
        contaminant: Genome | None = None,
        lengths: ReadLengths | None = None,
    ) -> None:
        if lengths is None:
            if model.read_length is None:
                raise UsageError("Give --read-length, --lengths-from or --preset.")
            mean, n50 = model.read_length, model.n50 or model.read_length
            lengths = ReadLengths.fixed(mean) if n50 == mean else _log_normal(mean, n50)
        self._model, self._random = model, np.random.default_rng(seed)
        self.forms = draw_forms(genome, model, self._random, contaminant)
        adapter = model.adapter.upper().encode()
        self._sources = Sequences.of([*(form.sequence for form in self.forms), adapter])
        self._pool = FragmentPool(self.forms, self._sources, model, lengths)
        if not self._pool.expected_bases <= MAX_READ_BASES:
            raise UsageError(f"That is over {MAX_READ_BASES:,} bases of reads. Lower --coverage.")

    def batches(self, threads: int) -> Iterator[SimulatedRun]:
        model, pool, random = self._model, self._pool, self._random
        count = count_layouts(pool, model)
        fitting = int(_BASES_IN_BATCH * pool.expected_count / pool.expected_bases)
        batch = min(max(1, fitting), _MAX_READS_IN_BATCH)
        foreign = np.array([form.kind == "contaminant" for form in self.forms])
        miscalls = [miscall for text in model.motif for miscall in parse_motif(text)]
        for done in range(0, count, batch):
            logger.info("Drawing read %d of %d", done + 1, count)
            layout = draw_layout(pool, foreign, model, min(batch, count - done), random)
            used = layout.pieces[..., 2] > 0
            bases, qualities, tallies = _core.call_pieces(
                self._sources.bases,
                self._sources.offsets,
                layout.pieces[used],
                layout.error_factors[used],
                model,
                miscalls,
                int(random.integers(1 << 62)),
                threads,
            )
            pieces = used.sum(axis=1)
            lengths, *errors = np.add.reduceat(tallies, np.cumsum(pieces) - pieces).T
            truth = layout.truth
            truth["fragment"] += done
            for name, counts in zip(_ERRORS, errors, strict=True):
                truth[name] = counts
            kept = lengths > 0  # a deletion can take the whole of a tiny fragment
            reads = Reads(Sequences(bases, np.cumsum(np.append(0, lengths[kept]))), _SOURCE)
            yield SimulatedRun(reads, qualities, truth[kept], self.forms)
