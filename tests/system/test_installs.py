"""Each way to install, in a new environment outside the checkout. Each compiles the core."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from projects import Project, require, small_project


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def clone(root, tmp_path):
    """A repository of the work tree's files, whether or not they are committed."""
    require("git")
    folder = tmp_path / "clone"
    for name in call("git", "ls-files", "-z", "-c", "-o", "--exclude-standard", cwd=root).split(
        "\0"
    )[:-1]:
        if os.path.lexists(root / name):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, folder / name, follow_symlinks=False)
    author = "-c user.name=test -c user.email=test@example.org -c commit.gpgsign=false"
    for command in ("init", "add .", f"{author} commit -m test"):
        call("git", *command.split(), cwd=folder)
    return folder


def environment(folder, clone, *packages):
    call(sys.executable, "-m", "venv", folder)
    if packages:
        call(
            folder / "bin/pip",
            "install",
            "--no-compile",
            "-c",
            clone / "constraints.txt",
            *packages,
        )
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel from the sdist", "git"])
def test_init_and_run_need_no_checkout(clone, tmp_path, source):
    package = f"git+{clone.as_uri()}"
    if source != "git":
        call(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", clone)
        (package,) = tmp_path.glob("dist/*.whl")
        bundled = call(
            "git", "ls-files", "config", "envs", "resources", "scripts", "workflow", cwd=clone
        )
        own = call("git", "ls-files", "spantig", cwd=clone / "src")
        wanted = {*own.splitlines(), *(f"spantig/bundle/{name}" for name in bundled.splitlines())}
        assert wanted - set(zipfile.ZipFile(package).namelist()) == set()
    spantig = environment(tmp_path / "env", clone, package) / "spantig"
    shutil.rmtree(clone)

    bare = {"cwd": tmp_path, "env": {"PATH": os.defpath, "HOME": str(tmp_path)}}
    call(spantig, "init", "my project (1)", **bare)
    # `make run` runs the whole example. Here one stage's jobs show that the install works.
    samples = tmp_path / "my project (1)/config/samples.tsv"
    samples.write_text(
        samples.read_text().replace("\tsweep\n", "\n").replace("\nYeast", "\n# Yeast")
    )
    printed = call(spantig, "run", "my project (1)", **bare)
    assert "E. coli 536 needs reads longer than 3,758 bases" in printed
    assert (tmp_path / "my project (1)/results/report.html").exists()


def test_a_clone_with_only_snakemake_and_pandas(clone, tmp_path):
    """All of --use-conda but conda, whose part is played by a virtual environment made here."""
    snakemake = environment(tmp_path / "bare", clone, "snakemake", "pandas") / "snakemake"
    at_root = Project(clone)
    at_root.call([snakemake, "--lint"])
    at_root.call(
        [snakemake, "--dry-run", "--config", "assemble={assemblers: [spantig, flye, hifiasm]}"]
    )
    assert at_root.jobs().items() >= {"assemble": 7, "flye": 2, "hifiasm": 2, "report": 1}.items()
    assert "spantig: is not installed" in at_root.call([snakemake], status=2).stderr

    # Snakemake runs a copy of the script in the project's folder, with the new environment active.
    project = small_project(Project(tmp_path / "project"))
    deployed = environment(tmp_path / "deployed", clone)
    script = shutil.copy(clone / "envs/spantig.post-deploy.sh", tmp_path)
    path = f"{deployed}{os.pathsep}{os.defpath}"
    project.call(["bash", script], PATH=path, SPANTIG_SOURCE=str(clone), PIP_NO_COMPILE="0")

    # Then the bare Snakemake hands each script to that environment's Python.
    program = (
        "import sys, spantig.project.programs as programs, snakemake.cli;"
        f"programs.is_installed = lambda: True; sys.executable = '{deployed}/python';"
        f"snakemake.cli.main(['--snakefile', '{clone}/Snakefile'])"
    )
    project.call(
        [
            snakemake.with_name("python"),
            "-c",
            f"import sys; sys.path.append('{clone}/src'); {program}",
        ]
    )
    assert "unique. 1 contig" in (project.results / "report.txt").read_text()
