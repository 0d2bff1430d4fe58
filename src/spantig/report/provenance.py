"""What it takes to repeat a run: the programs, the settings and the inputs."""

import platform
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from spantig.base.version import __version__
from spantig.report.findings import SampleFindings

# The libraries on which results depend.
_LIBRARIES = ("numpy", "pyminimap2", "mappy", "pysam")


def program_versions(samples: Sequence[SampleFindings], snakemake: str) -> dict[str, list[str]]:
    """A program has several if the results were made at different times."""
    found = [
        ("spantig", __version__),
        ("snakemake", snakemake),
        ("python", platform.python_version()),
    ]
    for library in _LIBRARIES:
        with suppress(PackageNotFoundError):
            found.append((library, version(library)))
    for sample in samples:
        summaries = [
            sample.repeats,
            sample.comparison,
            *(stage.summary for stage in sample.improvements),
            *(summary for _, summary in sample.libraries + sample.simulations + sample.progeny),
            *(summary for one in sample.assemblies for summary in (one.verdict, one.measures)),
        ]
        for summary in filter(None, summaries):
            found += [
                ("spantig", summary.get("version", __version__)),
                *summary.get("programs", {}).items(),
            ]
        found += [program for one in sample.assemblies for program in one.programs.items()]
    versions: dict[str, list[str]] = {}
    for program, release in dict.fromkeys(found):
        versions.setdefault(program, []).append(release)
    return versions


def flat_settings(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each setting that has a value, under its dotted name."""
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from flat_settings(value, f"{prefix}{key}.")
        elif value not in (None, []):
            yield (
                prefix + key,
                ", ".join(map(str, value)) if isinstance(value, list) else str(value),
            )
