"""The changes to a project that Snakemake would miss."""

import base64
import hashlib
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

_GLANCE, _MAX_GLANCES = 1 << 16, 8
_LONGEST_NAME = 255


@cache
def fingerprint(path: str) -> str:
    """Snakemake sees only a file that is newer. This tells one that was swapped for an older."""
    size = Path(path).stat().st_size
    digest = hashlib.sha256()
    with Path(path).open("rb") as file:
        for start in (0, size // 2, max(0, size - _GLANCE)):
            file.seek(start)
            digest.update(file.read(_GLANCE))
    return f"{size}:{digest.hexdigest()[:16]}"


def batch_fingerprint(paths: Sequence[str]) -> str:
    """Of up to thousands of files: the sizes of all, and a glance at the first few."""
    sizes = [Path(path).stat().st_size for path in paths]
    text = repr((sizes, [fingerprint(path) for path in paths[:_MAX_GLANCES]]))
    return f"{len(paths)}:{hashlib.sha256(text.encode()).hexdigest()[:16]}"


def any_unrecorded(outputs: Iterable[str]) -> bool:
    """Whether an output came without the record of its settings that Snakemake keeps."""
    names = (
        base64.urlsafe_b64encode(path.encode()).decode() for path in outputs if Path(path).exists()
    )
    state = Path(".snakemake")
    return not (state / "metadata.db").exists() and any(
        len(name) < _LONGEST_NAME
        and not any((state / kind / name).exists() for kind in ("metadata", "incomplete"))
        for name in names
    )
