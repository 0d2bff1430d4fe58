"""The config's simulated genomes, which a sample names as its reference."""

import os
from typing import Any

from spantig.project.faults import Faults
from spantig.project.names import Folders
from spantig.project.settings import Settings


def simulated_genome(reference: str | None, settings: Settings) -> str | None:
    """A file wins over a genome of the same name."""
    is_named = reference in settings["genomes"] and not os.path.isfile(reference or "")  # noqa: PTH113
    return reference if is_named else None


def genome_arguments(name: str, settings: Settings) -> dict[str, Any]:
    given = {key: own for key, own in settings["genomes"][name].items() if own is not None}
    return {"seed": settings["seed"]} | given


def check_genomes(settings: Settings, faults: Faults) -> None:
    folders = Folders(faults)
    for name in settings["genomes"]:
        folders.claim(name, settings.place("genomes", name))
