"""The options of a run that are short statements, such as `inversion:chr:100-900:0.5`.

Positions count from 0, and an end is not included, as in truth.tsv.
"""

import re
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from spantig.base.errors import UsageError
from spantig.base.wording import suggestion

MAX_COPY_NUMBER = 1_000_000
_MAX_DIVERGENCE = 0.2
_MAX_MOTIF_SPELLINGS = 256

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE]-?\d+)?"
_PATTERNS = {
    "RECORD": r"(?P<record>.+)",
    "TARGET": r"(?P<target>.+)",
    "START-END": r"(?P<start>\d{1,18})-(?P<end>\d{1,18})",
    "POSITION": r"(?P<position>\d{1,18})",
    "MOTIF": r"(?P<motif>[A-Za-z]+)",
    "CALLED": r"(?P<called>[A-Za-z]+)",
    **{word: rf"(?P<{word.lower()}>{_NUMBER})" for word in ("SHARE", "DIVERGENCE", "N")},
}
VARIANT_SYNTAX = {
    "inversion": "RECORD:START-END:SHARE",
    "deletion": "RECORD:START-END:SHARE",
    "excision": "RECORD:START-END:SHARE",
    "insertion": "RECORD:START-END:TARGET:POSITION:SHARE",
    "dimer": "RECORD:SHARE",
    "strain": "DIVERGENCE:SHARE",
}
_IUPAC = {
    **{base: base for base in "ACGT"},
    **{"R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC"},
    **{"B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT"},
}


@dataclass(frozen=True)
class Variant:
    """Another form, in `share` of the cells. An insertion copies the span to `target`."""

    text: str
    kind: str
    share: float
    record: str | None = None
    start: int = 0
    end: int = 0
    target: str | None = None
    position: int = 0
    divergence: float = 0.0


class Miscall(NamedTuple):
    motif: bytes
    called: bytes
    chance: float


def parse_variant(text: str) -> Variant:
    kind = text.partition(":")[0]
    if kind not in VARIANT_SYNTAX:
        raise UsageError(f"--variant cannot be {text!r}. {suggestion(kind, VARIANT_SYNTAX)}")
    parts = _match("--variant", text, f"{kind}:{VARIANT_SYNTAX[kind]}")
    start, end, position = (int(parts.get(key, 0)) for key in ("start", "end", "position"))
    share, divergence = float(parts["share"]), float(parts.get("divergence", 0))
    _require("--variant", text, 0 < share <= 1, "a share above 0 and at most 1")
    _require("--variant", text, "end" not in parts or start < end, "an end after the start")
    _require(
        "--variant",
        text,
        divergence <= _MAX_DIVERGENCE,
        f"a divergence of {_MAX_DIVERGENCE} or less",
    )
    record, target = parts.get("record"), parts.get("target")
    return Variant(text, kind, share, record, start, end, target, position, divergence)


def parse_copy_number(text: str) -> tuple[str, float]:
    parts = _match("--copy-number", text, "RECORD:N")
    number = float(parts["n"])
    _require("--copy-number", text, number <= MAX_COPY_NUMBER, f"{MAX_COPY_NUMBER:,} or fewer")
    return parts["record"], number


def parse_cut_site(text: str) -> tuple[str, int]:
    parts = _match("--cut-site", text, "RECORD:POSITION")
    return parts["record"], int(parts["position"])


def parse_hairpin(text: str) -> tuple[str, bool, bool]:
    """The record, and whether its left and its right end are hairpins."""
    record, _, side = text.rpartition(":")
    if side in ("left", "right") and record:
        return record, side == "left", side == "right"
    return text, True, True


def parse_motif(text: str) -> list[Miscall]:
    """One miscall for each way to spell the motif's ambiguity codes."""
    parts = _match("--motif", text, "MOTIF:CALLED:SHARE")
    motif, called, share = parts["motif"].upper(), parts["called"].upper(), float(parts["share"])
    _require("--motif", text, share <= 1, "a share of at most 1")
    _require("--motif", text, set(motif) <= _IUPAC.keys(), "a motif of bases or IUPAC codes")
    changes = {
        i: new for i, (old, new) in enumerate(zip(motif, called, strict=False)) if old != new
    }
    fits = len(motif) == len(called) and bool(changes) and set(changes.values()) <= set("ACGT")
    _require("--motif", text, fits, "the motif again with a base changed, as GATC:GGTC:0.3")
    miscalls: list[Miscall] = []
    for letters in product(*(_IUPAC[code] for code in motif)):
        _require("--motif", text, len(miscalls) < _MAX_MOTIF_SPELLINGS, "fewer ambiguity codes")
        wrong = "".join(changes.get(i, base) for i, base in enumerate(letters))
        miscalls.append(Miscall("".join(letters).encode(), wrong.encode(), share))
    return miscalls


def _match(option: str, text: str, syntax: str) -> dict[str, str]:
    pattern = ":".join(_PATTERNS.get(word, word) for word in syntax.split(":"))
    if not (match := re.fullmatch(pattern, text, re.ASCII)):
        raise UsageError(f"{option} cannot be {text!r}. Give {syntax}.")
    return match.groupdict()


def _require(option: str, text: str, holds: bool, remedy: str) -> None:
    if not holds:
        raise UsageError(f"{option} cannot be {text!r}. Give {remedy}.")
