"""The options of a simulated run, each with its meaning and its range, and their presets.

The command line and the workflow read this module, so it imports neither NumPy nor the core.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from spantig.base.errors import UsageError
from spantig.options.checks import Strands, check_choice, check_depth, check_range
from spantig.simulate.statements import (
    VARIANT_SYNTAX,
    parse_copy_number,
    parse_cut_site,
    parse_hairpin,
    parse_motif,
    parse_variant,
)

Preset = Literal["r10", "r9", "hifi"]
Ends = Literal["sheared", "tapered"]

_MAX_LENGTH = 8_000_000_000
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


def _number(default: float | None, limits: tuple[float, float], metavar: str, meaning: str) -> Any:  # noqa: ANN401
    kind = float if isinstance(default, float) else int
    about = {"type": kind, "limits": limits, "metavar": metavar, "help": meaning}
    return field(default=default, metadata=about)


def _share(meaning: str, default: float = 0.0) -> Any:  # noqa: ANN401
    return _number(default, (0, 1), "P", meaning)


def _statements(parse: Callable[[str], object], metavar: str, meaning: str) -> Any:  # noqa: ANN401
    return field(default=(), metadata={"parse": parse, "metavar": metavar, "help": meaning})


@dataclass(frozen=True, kw_only=True)
class RunModel:
    """A sample and how it is sequenced. The defaults are exact reads of a plain sample.

    `coverage` is the mean depth of a replicon of one copy. Lengths are those of fragments before
    the ends of a molecule cut them short, and are log-normal if there is an `n50`.
    """

    coverage: float
    read_length: int | None = None
    n50: int | None = None
    strands: Strands = "both"
    substitution_rate: float = 0.0
    insertion_rate: float = 0.0
    deletion_rate: float = 0.0

    copy_number: tuple[str, ...] = _statements(
        parse_copy_number, "RECORD:N", "a replicon's copies, in place of 1 or its header's tag"
    )
    gradient: float = _number(
        1.0, (1, 100), "R", "the longest record's depth at its origin over that at its terminus"
    )
    origin: int | None = _number(
        None, (0, _MAX_LENGTH), "N", "where that origin is, if not at 0 or, if linear, midway"
    )
    gc_bias: float = _number(
        0.0, (0, 10), "B", "how often depth halves where GC is 10 points from the replicon's mean"
    )
    whole_share: float = _share("the share of a small molecule's depth that is in whole reads")
    max_whole_length: int = _number(20_000, (1, _MAX_LENGTH), "N", "the largest small molecule")
    cut_site: tuple[str, ...] = _statements(
        parse_cut_site, "RECORD:POSITION", "a circle that is always cut at this place"
    )
    ends: Ends = field(
        default="sheared",
        metadata={"choices": Ends, "help": "whether reads pile up at the ends of linear molecules"},
    )
    hairpin: tuple[str, ...] = _statements(
        parse_hairpin, "RECORD[:left|right]", "a linear replicon whose ends are hairpins"
    )

    variant: tuple[str, ...] = _statements(
        parse_variant,
        "KIND:...",
        "another form, in a share of the cells: "
        + ", ".join(f"{kind}:{syntax}" for kind, syntax in VARIANT_SYNTAX.items()),
    )
    contaminant_share: float = _number(0.05, (0, 0.99), "P", "the contaminant's share of the bases")

    adapter: str = field(
        default="CCTGTACTTCGTTCAGTTACGTATTGCT",
        metadata={"metavar": "BASES", "help": "the adapter, as it is read at a read's start"},
    )
    adapter_share: float = _share("the share of reads that start with an adapter")
    chimera_share: float = _share("the share of reads that join two fragments")
    chimera_adapter_share: float = _share("the share of chimeras with adapters at the join", 0.5)
    foldback_share: float = _share("the share of reads that turn back on the other strand")
    junk_share: float = _share("the share of reads that repeat a unit of 1 to 5 bases")
    random_share: float = _share("the share of reads that are random bases")
    duplex_share: float = _share("the share of fragments that give a duplex read and both parents")

    error_factor: float = _number(1.0, (0, 100), "F", "multiplies all errors but those of motifs")
    error_spread: float = _number(
        0.0, (0, 2), "S", "the standard deviation of the logarithm of a read's error rate"
    )
    quality_spread: float = _number(
        0.0, (0, 15), "Q", "the standard deviation of the qualities in a read"
    )
    max_quality: int = _number(93, (2, 93), "Q", "the highest quality that is written")
    indel_length: float = _number(1.0, (1, 10), "L", "the mean length of an indel")
    homopolymer_rate: float = _number(
        0.0, (0, 2), "E", "the bases that a homopolymer of 8 gains or loses, on average"
    )
    homopolymer_growth: float = _number(
        4.0, (1, 8), "K", "the power of a homopolymer's length with which that grows"
    )
    homopolymer_deletion_share: float = _share("the share of those bases that are lost", 0.75)
    burst_rate: float = _number(
        0.0, (0, 0.01), "P", "the chance at each base that a stretch of poor bases starts"
    )
    motif: tuple[str, ...] = _statements(
        parse_motif, "MOTIF:CALLED:SHARE", "a motif that reads miscall, as GATC:GGTC:0.3"
    )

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
            check_range("--read-length", given["read_length"], 1, _MAX_LENGTH)
            given.setdefault("n50", round(given["read_length"] * ratio))
        elif "n50" in given:
            check_range("--n50", given["n50"], 1, _MAX_LENGTH)
            given["read_length"] = max(1, round(given["n50"] / ratio))
        return cls(**values | given)

    def __post_init__(self) -> None:
        check_depth(self.coverage)
        check_choice("--strands", self.strands, Strands)
        if self.read_length is not None:
            check_range("--read-length", self.read_length, 1, _MAX_LENGTH)
            if self.n50 is not None:
                longest = _MAX_N50_OVER_MEAN * self.read_length
                check_range("--n50", self.n50, self.read_length, longest)
        for name in ("substitution_rate", "insertion_rate", "deletion_rate"):
            check_range(flag_of(name), getattr(self, name), 0, 0.5)
        for name, about in RUN_OPTIONS.items():
            value = getattr(self, name)
            if "parse" in about:
                object.__setattr__(self, name, _texts(value))
                for text in getattr(self, name):
                    about["parse"](text)
            elif "choices" in about:
                check_choice(flag_of(name), value, about["choices"])
            elif "limits" in about and value is not None:
                check_range(flag_of(name), value, *about["limits"])
        if not re.fullmatch("[ACGTacgt]{1,1000}", self.adapter):
            raise UsageError(f"--adapter cannot be {self.adapter!r}. Give 1 to 1,000 of ACGT.")
        not_genome = self.junk_share + self.random_share
        others = self.chimera_share + self.foldback_share + self.duplex_share
        if not_genome > 0.99 or not_genome + others > 1 + 1e-9:
            raise UsageError(
                "The shares of chimeras, fold-backs, duplex, junk and random reads add up to over "
                "1, or leave no reads of the genome. Lower them."
            )


# What a run has beyond the papers' read model.
RUN_OPTIONS = {own.name: own.metadata for own in fields(RunModel) if own.metadata}


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def _texts(value: Any) -> tuple[str, ...]:  # noqa: ANN401
    """Python callers may give one statement bare, or a mapping from records to numbers."""
    if isinstance(value, Mapping):
        return tuple(f"{record}:{number}" for record, number in value.items())
    return (value,) if isinstance(value, str) else tuple(value)
