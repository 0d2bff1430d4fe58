"""Genome assembly that says whether its answer is the only one.

The names in `__all__` are the Python interface. Every module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from spantig.base.errors import InputError, SpantigError, UsageError
from spantig.base.version import __version__
from spantig.pairs.library import PairLibrary

if TYPE_CHECKING:
    from spantig.stages.assemble import AssemblyResult, assemble_reads
    from spantig.stages.audit import AuditResult, audit_assembly
    from spantig.stages.evaluate import EvaluationResult, evaluate_assemblies
    from spantig.stages.extend import ExtensionResult, extend_seeds
    from spantig.stages.pdr import PdrResult, measure_pdr
    from spantig.stages.plan import PlanResult, plan_run
    from spantig.stages.polish import PolishResult, polish_assembly
    from spantig.stages.refine import RefinementResult, refine_draft
    from spantig.stages.repeats import RepeatsResult, find_repeats
    from spantig.stages.resolve import ResolutionResult, resolve_graph
    from spantig.stages.simulate import SimulatedReads, simulate_reads
    from spantig.stages.simulate_cross import SimulatedCross, simulate_cross
    from spantig.stages.simulate_genome import SimulatedGenome, simulate_genome
    from spantig.stages.simulate_pairs import SimulatedPairs, simulate_pairs
    from spantig.stages.trials import TrialsResult, run_trials

__all__ = [
    "AssemblyResult",
    "AuditResult",
    "EvaluationResult",
    "ExtensionResult",
    "InputError",
    "PairLibrary",
    "PdrResult",
    "PlanResult",
    "PolishResult",
    "RefinementResult",
    "RepeatsResult",
    "ResolutionResult",
    "SimulatedCross",
    "SimulatedGenome",
    "SimulatedPairs",
    "SimulatedReads",
    "SpantigError",
    "TrialsResult",
    "UsageError",
    "__version__",
    "assemble_reads",
    "audit_assembly",
    "evaluate_assemblies",
    "extend_seeds",
    "find_repeats",
    "measure_pdr",
    "plan_run",
    "polish_assembly",
    "refine_draft",
    "resolve_graph",
    "run_trials",
    "simulate_cross",
    "simulate_genome",
    "simulate_pairs",
    "simulate_reads",
]

# Stages load on first use, so that `spantig --help` does not wait for NumPy.
_STAGE_OF = {
    "AssemblyResult": "assemble",
    "assemble_reads": "assemble",
    "AuditResult": "audit",
    "audit_assembly": "audit",
    "EvaluationResult": "evaluate",
    "evaluate_assemblies": "evaluate",
    "ExtensionResult": "extend",
    "extend_seeds": "extend",
    "PdrResult": "pdr",
    "measure_pdr": "pdr",
    "RepeatsResult": "repeats",
    "find_repeats": "repeats",
    "SimulatedReads": "simulate",
    "simulate_reads": "simulate",
    "SimulatedGenome": "simulate_genome",
    "simulate_genome": "simulate_genome",
    "SimulatedPairs": "simulate_pairs",
    "simulate_pairs": "simulate_pairs",
    "SimulatedCross": "simulate_cross",
    "simulate_cross": "simulate_cross",
    "RefinementResult": "refine",
    "refine_draft": "refine",
    "ResolutionResult": "resolve",
    "resolve_graph": "resolve",
    "PolishResult": "polish",
    "polish_assembly": "polish",
    "PlanResult": "plan",
    "plan_run": "plan",
    "TrialsResult": "trials",
    "run_trials": "trials",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _STAGE_OF:
            raise AttributeError(f"module 'spantig' has no attribute {name!r}")
        return getattr(import_module(f"spantig.stages.{_STAGE_OF[name]}"), name)
