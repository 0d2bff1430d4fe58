"""A simulated run: its options, checked as a whole, and their presets.

The workflow reads this module, so it imports neither NumPy nor the core.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from spantig.base.errors import UsageError
from spantig.options.checks import Strands, check_choice, check_depth, check_range
from spantig.options.shared import MAX_LENGTH
from spantig.options.simulate_reads import Preset, RunOptions
from spantig.simulate.statements import (
    parse_copy_number,
    parse_cut_site,
    parse_hairpin,
    parse_motif,
    parse_variant,
)

_MAX_N50_OVER_MEAN = 10
# docs/simulation.md sets the errors of each beside those of real reads.
PRESETS: dict[str, dict[str, Any]] = {
    "r10": {
        "read_length": 6000,
        "n50": 12_000,
        "substitution_rate": 0.006,
        "insertion_rate": 0.0035,
        "deletion_rate": 0.004,
        "indel_length": 1.5,
        "error_spread": 0.5,
        "quality_spread": 12.0,
        "max_quality": 50,
        "homopolymer_rate": 0.35,
        "homopolymer_growth": 4.5,
        "homopolymer_deletion_share": 0.75,
        "burst_rate": 0.0006,
        "adapter_share": 0.9,
        "chimera_share": 0.01,
        "foldback_share": 0.002,
        "junk_share": 0.002,
        "random_share": 0.002,
    },
    "r9": {
        "read_length": 6000,
        "n50": 12_000,
        "substitution_rate": 0.022,
        "insertion_rate": 0.017,
        "deletion_rate": 0.022,
        "indel_length": 1.6,
        "error_spread": 0.35,
        "quality_spread": 6.0,
        "max_quality": 40,
        "homopolymer_rate": 1.8,
        "homopolymer_growth": 3.2,
        "homopolymer_deletion_share": 0.85,
        "burst_rate": 0.0004,
        "adapter": "AATGTACTTCGTTCAGTTACGTATTGCT",
        "adapter_share": 0.9,
        "chimera_share": 0.01,
        "foldback_share": 0.002,
        "junk_share": 0.005,
        "random_share": 0.005,
    },
    "hifi": {
        "read_length": 15_000,
        "n50": 15_500,
        "substitution_rate": 0.00012,
        "insertion_rate": 0.0002,
        "deletion_rate": 0.0002,
        "error_spread": 1.1,
        "quality_spread": 10.0,
        "max_quality": 40,
        "homopolymer_rate": 0.17,
        "homopolymer_growth": 2.8,
        "homopolymer_deletion_share": 0.5,
        "adapter": "ATCTCTCTCAACAACAACAACGGAGGAGGAGGAAAAGAGAGAGAT",
        "adapter_share": 0.001,
        "chimera_share": 0.001,
        "foldback_share": 0.001,
    },
}


_PARSERS: dict[str, Callable[[str], object]] = {
    "copy_number": parse_copy_number,
    "cut_site": parse_cut_site,
    "hairpin": parse_hairpin,
    "variant": parse_variant,
    "motif": parse_motif,
}


@dataclass(frozen=True, kw_only=True)
class _PapersModel:
    coverage: float
    read_length: int | None = None
    n50: int | None = None
    strands: Strands = "both"
    substitution_rate: float = 0.0
    insertion_rate: float = 0.0
    deletion_rate: float = 0.0


@dataclass(frozen=True, kw_only=True)
class RunModel(RunOptions, _PapersModel):
    """A sample and how it is sequenced. The defaults are exact reads of a plain sample.

    `coverage` is the mean depth of a replicon of one copy. Lengths are those of fragments before
    the ends of a molecule cut them short, and are log-normal if there is an `n50`.
    """

    @classmethod
    def of(cls, preset: str | None = None, **options: Any) -> "RunModel":  # noqa: ANN401
        """A preset with some options changed. An option that is None is left as it was.

        If only one of `read_length` and `n50` is given, they keep the preset's ratio.
        """
        given = {name: value for name, value in options.items() if value is not None}
        if preset is None:
            return cls(**given)
        check_choice("--preset", preset, Preset)
        values = PRESETS[preset]
        ratio = values["n50"] / values["read_length"]
        if "read_length" in given:
            check_range("--read-length", given["read_length"], 1, MAX_LENGTH)
            given.setdefault("n50", round(given["read_length"] * ratio))
        elif "n50" in given:
            check_range("--n50", given["n50"], 1, MAX_LENGTH)
            given["read_length"] = max(1, round(given["n50"] / ratio))
        return cls(**values | given)

    def __post_init__(self) -> None:
        check_depth(self.coverage)
        check_choice("--strands", self.strands, Strands)
        if self.read_length is not None:
            check_range("--read-length", self.read_length, 1, MAX_LENGTH)
            if self.n50 is not None:
                longest = _MAX_N50_OVER_MEAN * self.read_length
                check_range("--n50", self.n50, self.read_length, longest)
        for error in ("substitution", "insertion", "deletion"):
            check_range(f"--{error}-rate", getattr(self, f"{error}_rate"), 0, 0.5)
        for name, parse in _PARSERS.items():
            object.__setattr__(self, name, _texts(getattr(self, name)))
            for text in getattr(self, name):
                parse(text)
        super().__post_init__()
        if not re.fullmatch("[ACGTacgt]{1,1000}", self.adapter):
            raise UsageError(f"--adapter cannot be {self.adapter!r}. Give 1 to 1,000 of ACGT.")
        not_genome = self.junk_share + self.random_share
        others = self.chimera_share + self.foldback_share + self.duplex_share
        if not_genome > 0.99 or not_genome + others > 1 + 1e-9:
            raise UsageError(
                "The shares of chimeras, fold-backs, duplex, junk and random reads add up to over "
                "1, or leave no reads of the genome. Lower them."
            )


def _texts(value: Any) -> tuple[str, ...]:  # noqa: ANN401
    """Python callers may give one statement bare, or a mapping from records to numbers."""
    if isinstance(value, Mapping):
        return tuple(f"{record}:{number}" for record, number in value.items())
    return (value,) if isinstance(value, str) else tuple(value)
