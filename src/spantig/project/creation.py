"""A new project: the example's config and sheets, its genome, and a SLURM profile to edit."""

import os
import shutil
from pathlib import Path

from spantig.base.errors import UsageError
from spantig.formats.bundle import ROOT
from spantig.formats.results import check_folder, staged
from spantig.options.checks import StrPath


def create_project(folder: StrPath) -> None:
    """Nothing that is there is overwritten."""
    sources = {
        **{path.relative_to(ROOT): path for path in sorted(ROOT.glob("resources/*.*"))},
        Path("profiles/slurm/config.yaml"): ROOT / "workflow/profiles/slurm/config.yaml",
        **{path.relative_to(ROOT): path for path in sorted(ROOT.glob("config/*"))},
    }
    for name in reversed(sources):
        check_folder(Path(folder, name.parent), [], [])
        if os.path.lexists(target := Path(folder, name)):
            raise UsageError(
                f"{target} is there already, and is left as it is. Choose a new folder."
            )
    for name, source in sources.items():
        with staged(Path(folder, name.parent)) as scratch:
            shutil.copyfile(source, scratch / name.name)
