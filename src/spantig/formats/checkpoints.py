"""The results of a run's finished steps, kept so that a killed run can go on from there."""

import dataclasses
import hashlib
import pickle
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from spantig.base.version import __version__

_PREFIX = ".checkpoint-"
_PLAIN = {
    ("builtins", "dict"),
    ("collections", "defaultdict"),
    ("numpy", "dtype"),
    ("numpy", "ndarray"),
    ("numpy._core.multiarray", "_reconstruct"),
    ("numpy._core.multiarray", "scalar"),
    ("numpy._core.numeric", "_frombuffer"),
}


class _DataOnly(pickle.Unpickler):
    """Others may write to a result folder, so a checkpoint may name only spantig's records."""

    def find_class(self, module: str, name: str) -> Any:  # noqa: ANN401
        if (module, name) in _PLAIN:
            return super().find_class(module, name)
        if module.startswith("spantig.") and "__" not in module and name.isidentifier():
            found = super().find_class(module, name)
            if isinstance(found, type) and (
                dataclasses.is_dataclass(found) or issubclass(found, tuple)
            ):
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is not data")


class Checkpoints:
    def __init__(self, parent: Path, owner: str, inputs: object) -> None:
        """Runs of different `owner`s may share a parent. One whose `inputs` read otherwise, or of
        another version, starts afresh."""
        self._folder = parent / f"{_PREFIX}{_digest(owner)}"
        self._inputs = _digest(repr([__version__, inputs]))
        self._made = [folder for folder in (parent, *parent.parents) if not folder.exists()]

    def load(self, name: str) -> Any:  # noqa: ANN401
        """Raises KeyError if there is none, or if it cannot be used."""
        try:
            with (self._folder / f"{self._inputs}.{name}").open("rb") as file:
                return _DataOnly(file).load()
        except Exception as error:  # a damaged pickle can raise anything
            raise KeyError(name) from error

    def save(self, name: str, result: object) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        with (partial := self._folder / "partial").open("wb") as file:
            pickle.dump(result, file, protocol=5)
        partial.replace(self._folder / f"{self._inputs}.{name}")

    def clear(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        with suppress(OSError):  # it holds results
            for folder in self._made:
                folder.rmdir()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:16]
