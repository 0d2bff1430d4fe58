"""A genome's limits, and trials near them, in the papers' model: one circle, read on one strand."""

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import edlib

from spantig.base.errors import InputError
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table
from spantig.options.checks import ExactAlgorithm
from spantig.plan.feasibility import Feasibility
from spantig.repeats.exact import repeat_statistics
from spantig.stages.assemble import assemble_reads
from spantig.stages.pdr import ALIGNMENT, measure_pdr
from spantig.stages.plan import build_model, publish_plan
from spantig.stages.repeats import find_repeats
from spantig.stages.simulate import simulate_reads
from spantig.stages.trials import run_trials
from spantig.stats.lengths import LengthOptions, ReadLengths

_MODEL: dict[str, Any] = {"strands": "forward", "topology": "circular", "threads": 1}
_SUCCESS = 0.95
_TRIED_DEPTH = 20  # each algorithm gets the shortest reads that should do at this depth
_OVER_CRITICAL, _MIN_NOISY_LENGTH, _USUAL_DEPTH = 1.3, 140, 30.0
_MIN_MATCH = 0.99


def limits(folder: Path, genome: str, success: float, error_rate: float = 0) -> dict[str, object]:
    critical = find_repeats(genome, folder / "repeats", **_MODEL).critical_length
    asked = LengthOptions(round(_OVER_CRITICAL * critical), None, None)
    # With no gradient, the curve of X-phasing is the paper's own.
    model, lengths = build_model(genome, asked, success, error_rate, None, **_MODEL)
    parameters = {"read_length": asked.read_length, "success": success, "error_rate": error_rate}
    publish_plan(folder / "plan", model, lengths, None, parameters, {"genome": genome})
    return {}


def exact_trials(
    folder: Path, genome: str, algorithm: ExactAlgorithm, seeds: Sequence[int]
) -> dict[str, object]:
    length = _feasibility(genome, 0).min_length(algorithm, _TRIED_DEPTH)
    if length is None:
        return {"trials": []}
    aims: dict[str, Any] = {"algorithms": [algorithm], "success": _SUCCESS, "read_length": length}
    run_trials(genome, folder / "trials", **aims, replicates=len(seeds), seed=seeds[0], **_MODEL)
    return {"trials": read_table(folder / "trials/outcomes.tsv")}


def noisy_trials(
    folder: Path,
    genome: str,
    read_length: int | None,
    coverage: float | None,
    rates: Sequence[float],
    seeds: Sequence[int],
) -> dict[str, object]:
    """The folder keeps the first trial's alignment to the genome."""
    model = _feasibility(genome, sum(rates))
    length = read_length or max(
        _MIN_NOISY_LENGTH, round(_OVER_CRITICAL * model.longest.critical_length)
    )
    lengths = ReadLengths.fixed(length)
    depth = coverage or model.depth("xphased", lengths) or _USUAL_DEPTH
    kinds = "substitution_rate", "insertion_rate", "deletion_rate"
    reads = {"read_length": length, "coverage": depth}
    point = reads | {
        "algorithm": "xphased",
        "predicted": round(model.chance("xphased", lengths, depth), 4),
    }
    errors = dict(zip(kinds, rates, strict=True))
    trials = [
        point | {"seed": seed} | _assembled(genome, reads | errors, seed, folder) for seed in seeds
    ]
    return {"trials": trials, "noiseless_depth": model.depth("lower_bound", lengths)}


def matching_share(contig: bytes, circle: bytes) -> float | None:
    """One less the edits for each base, from any start. None if that is under 99%."""
    max_edits = round((1 - _MIN_MATCH) * len(circle))
    for probe in range(0, len(circle), max(1, len(circle) // 20)):
        if (start := contig.find(circle[probe : probe + 200])) >= 0:
            rotated = contig[start:] + contig[:start], circle[probe:] + circle[:probe]
            for limit in (max_edits // 100, max_edits):
                if (edits := edlib.align(*rotated, k=limit)["editDistance"]) >= 0:
                    return float(1 - edits / len(circle))
    return None


def _feasibility(genome: str, error_rate: float) -> Feasibility:
    circle = read_genome(genome, "circular")
    found = repeat_statistics(circle, both_strands=False, threads=1)
    return Feasibility(circle, found, _SUCCESS, error_rate)


def _assembled(genome: str, reads: Mapping[str, Any], seed: int, folder: Path) -> dict[str, object]:
    """As in Lam et al., a success is one contig that matches 99% of the genome."""
    with TemporaryDirectory(prefix="spantig-") as name:
        scratch = Path(name)
        simulate_reads(genome, scratch, **reads, seed=seed, **_MODEL)
        try:
            result = assemble_reads(scratch / "reads.fasta", scratch / "out", **_MODEL)
        except InputError:  # too few reads to build anything from
            return {"outcome": "incomplete", "verdict": "incomplete", "contigs": 0, "match": None}
        contigs = read_genome(scratch / "out/assembly.fasta")
        if not (folder / ALIGNMENT).exists():
            measure_pdr(genome, contigs.path, scratch / "pdr", topology="circular", threads=1)
            shutil.copy(scratch / "pdr" / ALIGNMENT, folder)
    match = matching_share(contigs[0], read_genome(genome)[0]) if len(contigs) == 1 else None
    outcome = "success" if match else "wrong" if result.verdict == "unique" else result.verdict
    return {"outcome": outcome, "verdict": result.verdict, "contigs": len(contigs), "match": match}
