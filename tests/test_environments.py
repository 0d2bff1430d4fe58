"""What the conda environments and the statement of licences promise, without conda."""

import re
import tomllib
from importlib import metadata

import yaml


def test_environments_name_only_real_channels_and_pin_their_tools(root):
    """Conda 26.7 tries to download `nodefaults`."""
    environments = {
        path.stem: yaml.safe_load(path.read_bytes()) for path in root.glob("envs/*.yaml")
    }
    assert environments.pop("spantig")["channels"] == ["conda-forge"]
    assert {tuple(own["channels"]) for own in environments.values()} == {
        ("conda-forge", "bioconda")
    }
    packages = [package for own in environments.values() for package in own["dependencies"]]
    assert [package for package in packages if "=" not in package] == []


def test_each_dependency_under_the_gpl_is_in_the_notice(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    pinned = re.findall(r"^([\w.-]+)==", (root / "constraints.txt").read_text(), re.M)
    copyleft = set()
    for package in (own for name in pinned for own in metadata.distributions(name=name)):
        stated = package.metadata.get("License-Expression") or package.metadata.get("License", "")
        if re.search("GPL|General Public", stated[:100], re.I):
            copyleft.add(package.name)
    notice = (root / "NOTICE").read_text()
    assert {name for name in copyleft if name not in notice} == set()
    assert ("pymummer" in copyleft, "NOTICE" in project["license-files"]) == (True, True)
