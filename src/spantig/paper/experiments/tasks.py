"""The jobs of `paper` that no stage does, by the names that spantig.paper.jobs gives them."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from spantig.formats.fasta import write_fasta
from spantig.formats.results import staged, write_summary
from spantig.paper.experiments import materials, pdr_checks, phasing, trials

_GENOMES: dict[str, Callable[..., Iterable[tuple[str, bytes]]]] = {
    function.__name__: function
    for function in (
        *(materials.first_record, materials.starts, materials.slices, materials.chromosome_ends),
        *(materials.modelled_genome, materials.duplication, materials.relative),
        *(materials.cut_draft, materials.contigs),
    )
}
# Each takes its folder first, and returns the keys of its summary.
_EXPERIMENTS: dict[str, Callable[..., Mapping[str, object]]] = {
    function.__name__: function
    for function in (
        *(trials.limits, trials.exact_trials, trials.noisy_trials, phasing.phasing),
        *(pdr_checks.block_sizes, pdr_checks.pdr_sums),
    )
}


def run_task(
    function: str, output: Path, inputs: Mapping[str, str], arguments: Mapping[str, Any]
) -> None:
    if function in _GENOMES:
        with staged(output.parent) as folder:
            write_fasta(folder / output.name, _GENOMES[function](**inputs, **arguments))
        return
    with staged(output) as folder:
        results = _EXPERIMENTS[function](folder, **inputs, **arguments)
        write_summary(folder, arguments, inputs, results)
