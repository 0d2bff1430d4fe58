import os
import random
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from spantig.cli import main

from projects import Project

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws the constants of whichever of our modules a worker has imported so far.
providers.is_local_module_file = lambda _: False


def pytest_collection_modifyitems(items):
    """The longest test goes first, or it would end up running alone."""
    items.sort(key=lambda item: "through_conda" not in item.name)


@pytest.fixture
def rng():
    return random.Random(1)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def ecoli(root):
    return root / "resources/ecoli_536.fasta.gz"


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("SPANTIG_DATA"):
        pytest.skip("SPANTIG_DATA does not name the folder of real genomes")
    return Path(os.environ["SPANTIG_DATA"])


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "my project (1)")


@pytest.fixture
def spantig_command(capsys):
    """Run the command in this process, and return its status, output and messages."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
