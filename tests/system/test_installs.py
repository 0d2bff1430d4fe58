"""Each way to install, in a new environment outside the checkout. Each compiles the core."""

import os
import shutil
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from projects import Project, only_reads, require, small_project

OLD_CONDA, NEW_CONDA = "24.7.1", "26.7"  # the first is the oldest that Snakemake accepts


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


def environment(folder, clone, *packages, python=sys.executable):
    call(python, "-m", "venv", folder)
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


def from_conda_forge(folder, *packages):
    require("micromamba")
    options = "--yes --quiet --override-channels --channel conda-forge"
    call("micromamba", "create", *options.split(), "--prefix", folder, *packages)
    return folder / "bin"


def conda_variables(conda, home):
    """Settings under which conda has none of the user's, and can reach only conda-forge."""
    home.mkdir()
    own = {name: text for name, text in os.environ.items() if not name.startswith("CONDA")}
    return own | {
        "PATH": f"{conda}{os.pathsep}{os.defpath}",
        "HOME": str(home),
        "XDG_CONFIG_HOME": str(home),
        "PIP_CACHE_DIR": call(sys.executable, "-m", "pip", "cache", "dir").strip(),
        "CONDA_ALLOWLIST_CHANNELS": "conda-forge",
        "CONDA_DEFAULT_CHANNELS": (home / "defaults").as_uri(),
        "CONDA_NOTIFY_OUTDATED_CONDA": "false",
        "CONDA_NUMBER_CHANNEL_NOTICES": "0",
    }


def test_bare_snakemake_reaches_a_report_through_conda(clone, tmp_path):
    version = os.environ.get("SPANTIG_CONDA", NEW_CONDA)
    conda = from_conda_forge(tmp_path / "conda", f"conda={version}")
    # Snakemake's Python is newer than the environment's, as it is for most users.
    python = from_conda_forge(tmp_path / "python", "python=3.13") / "python"
    bare = environment(tmp_path / "bare", clone, "snakemake", "pandas", python=python)
    snakemake = bare / "snakemake"

    at_root = Project(clone)
    at_root.call([snakemake, "--lint"])
    at_root.call(
        [snakemake, "--dry-run", "--config", "assemble={assemblers: [spantig, flye, hifiasm]}"]
    )
    assert at_root.jobs().items() >= {"assemble": 13, "flye": 8, "hifiasm": 6, "report": 1}.items()
    assert "spantig: is not installed" in at_root.call([snakemake], status=2).stderr

    project = small_project(Project(tmp_path / "project"))
    variables = conda_variables(conda, tmp_path / "home")
    # Nothing of this compiler's is cached, and optimising would take most of the test's time.
    variables["SKBUILD_CMAKE_DEFINE"] = "CMAKE_CXX_FLAGS_RELEASE=-O0"
    command = [snakemake, "--snakefile", clone / "Snakefile", "--use-conda", "--cores", 2]
    call(*command, cwd=project.folder, env=variables)
    assert "unique. 1 contig" in (project.results / "report.txt").read_text()
    (core,) = project.folder.glob(
        ".snakemake/conda/*/lib/python3.11/site-packages/spantig/_core*.so"
    )
    assert b"conda-forge gcc" in core.read_bytes() or sys.platform != "linux"
    assert not (clone / "build").exists()
    assert "Nothing to be done" in call(*command, cwd=project.folder, env=variables)


@pytest.fixture
def empty_channels():
    """A server on loopback that has every channel, with no package. It notes those `asked` for."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.add(self.path.split("/")[1])
            self.send_response(200 if self.path.endswith("/repodata.json") else 404)
            self.send_header("Content-Length", 2)
            self.end_headers()
            self.wfile.write(b"{}")

        do_HEAD = do_GET  # noqa: N815

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.url = set(), f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize("version", [OLD_CONDA, NEW_CONDA])
def test_conda_asks_only_for_the_channels_that_are_named(tmp_path, empty_channels, version):
    conda = from_conda_forge(tmp_path / "conda", f"conda={version}")
    project = only_reads(Project(tmp_path / "project"))
    project.configure(assemble={"assemblers": ["flye"]})
    variables = conda_variables(conda, tmp_path / "home") | {
        "CONDA_CHANNEL_ALIAS": empty_channels.url,
        "CONDA_DEFAULT_CHANNELS": f"{empty_channels.url}/defaults",
        "CONDA_PKGS_DIRS": str(tmp_path / "packages"),
        "no_proxy": "127.0.0.1",
    }
    del variables["CONDA_ALLOWLIST_CHANNELS"]
    command = project.command("--", "--use-conda", "--conda-create-envs-only")
    subprocess.run(command, env=variables, stdin=subprocess.DEVNULL, timeout=300)
    assert empty_channels.asked == {"conda-forge", "bioconda"}
