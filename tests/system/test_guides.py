"""Each guide's commands run as they stand, and print the lines that it shows."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from projects import require

GUIDES = sorted(Path(__file__).parents[2].glob("docs/guides/*.md"))


@pytest.mark.parametrize("guide", GUIDES, ids=lambda path: path.stem)
def test_a_guide(guide, tmp_path):
    require("minimap2", "samtools")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", guide.read_text(), re.DOTALL | re.MULTILINE)
    assert {kind for kind, _ in blocks} == {"sh", "text"}
    for kind, text in blocks:
        if kind == "sh":
            done = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", text],
                cwd=tmp_path,
                env=os.environ | {"PATH": path},
                capture_output=True,
                text=True,
            )
            assert done.returncode == 0, done.stderr
        else:
            assert [line for line in text.splitlines() if line not in done.stdout] == [], (
                done.stdout
            )
