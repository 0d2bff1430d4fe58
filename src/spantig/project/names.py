"""Folders for users' names. A name stays text, and only its folder reaches a path or a command."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from spantig.project.faults import Faults, Place

FOLDER = r"[A-Za-z0-9][A-Za-z0-9_.-]*"
_LONGEST = 60
_SUFFIXES = re.compile(
    r"(\.(fa|fasta|fna|fas|gb|gbk|gbff|bam|cram|sam))?(\.(gz|bgz|bz2|xz|zst))?$", re.IGNORECASE
)


def tidy(name: str) -> str:
    """One spelling for names that look the same."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def names_of_files(paths: Sequence[str]) -> list[str]:
    """Each file's name with no suffix, or its whole path if another is called the same."""
    stems = [_SUFFIXES.sub("", PurePath(path).name) for path in paths]
    uses = Counter(stem.casefold() for stem in stems)
    return [
        stem if stem and uses[stem.casefold()] == 1 else path
        for stem, path in zip(stems, paths, strict=True)
    ]


def folder_for(name: str) -> str:
    """It depends on the name alone, so that adding a row moves no results."""
    plain = name.replace(" ", "_")
    if re.fullmatch(FOLDER, plain) and len(plain) <= _LONGEST:
        return plain
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = "_".join(re.findall(r"[A-Za-z0-9]+", letters))[:_LONGEST] or "name"
    return f"{stem}-{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:6]}"


class Folders:
    """The names in one folder. Case does not tell them apart, as it does not on macOS."""

    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self._owners: dict[str, tuple[str, Place | None]] = {}

    def reserve(self, name: str) -> None:
        self._owners[name] = name, None

    def claim(self, name: str, place: Place) -> str:
        folder = folder_for(name)
        if folder.casefold() not in self._owners:
            self._owners[folder.casefold()] = name, place
            return folder
        other, where = self._owners[folder.casefold()]
        if where is None:
            problem = f"the name {name!r} is one that spantig uses. Choose another"
        elif other == name:
            problem = f"the name {name!r} is also in {where}. Give each a name of its own"
        else:
            problem = f"{name!r} would share a folder with {other!r} ({where}). Rename one"
        self._faults.add(place, problem)
        return folder
