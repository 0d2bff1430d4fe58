"""The files of a simulated run."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from spantig.formats.fasta import write_fasta
from spantig.formats.tables import table_writer
from spantig.simulate.forms import Form
from spantig.simulate.run import SimulatedRun

FILES = ("reads.fastq", "truth.tsv", "forms.fasta")
_ERRORS = ("substitutions", "insertions", "deletions")
_ADAPTERS = ("start_adapter", "middle_adapter", "end_adapter")
_PLACE = ("record", "start", "end", "strand")
_COLUMNS = ("read", *_PLACE, *_ERRORS, "kind", "fragment", *(f"{n}2" for n in _PLACE), *_ADAPTERS)
_PHRED_OFFSET = 33


def write_run(
    folder: Path, forms: list[Form], batches: Iterable[SimulatedRun]
) -> tuple[dict[str, int], dict[str, int]]:
    """Return the totals of reads, bases and each kind of error, and the reads of each kind."""
    write_fasta(folder / "forms.fasta", ((_header(form), form.sequence) for form in forms))
    count, totals, kinds = 0, np.zeros(4, np.int64), Counter[str]()

    def place(form: int, start: int, end: int, reverse: bool) -> tuple[object, ...]:
        return ("",) * 4 if form < 0 else (forms[form].name, start, end, "-" if reverse else "+")

    with (
        (folder / "reads.fastq").open("wb") as fastq,
        table_writer(folder / "truth.tsv", _COLUMNS) as add,
    ):
        for batch in batches:
            letters, offsets = (batch.qualities + _PHRED_OFFSET).tobytes(), batch.reads.offsets
            for i, (kind, fragment, *row) in enumerate(batch.truth.tolist()):
                count += 1
                qualities = letters[offsets[i] : offsets[i + 1]]
                fastq.write(b"@read_%d\n%b\n+\n%b\n" % (count, batch.reads[i], qualities))
                first, second, adapters, errors = row[:4], row[4:8], row[8:11], row[11:]
                released = (f"read_{count}", *place(*first), *errors)
                add((*released, kind, fragment + 1, *place(*second), *adapters))
                kinds[kind] += 1
            totals += [batch.reads.total_length, *(batch.truth[name].sum() for name in _ERRORS)]
    named = dict(zip(("total_length", *_ERRORS), totals.tolist(), strict=True))
    return {"reads": count, **named}, dict(sorted(kinds.items()))


def _header(form: Form) -> str:
    circular = " circular=true" if form.circular else ""
    copies = np.format_float_positional(form.copy_number, 6, trim="-")
    return f"{form.name}{circular} kind={form.kind} replicon={form.replicon} copy_number={copies}"
