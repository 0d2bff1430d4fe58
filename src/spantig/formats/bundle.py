"""Where the workflow's own files are: in the clone, or inside the installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_CLONE = _PACKAGE.parents[1]

ROOT = _CLONE if _PACKAGE == _CLONE / "src/spantig" else _PACKAGE / "bundle"
