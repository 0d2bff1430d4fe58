import os
import shutil
import signal
import subprocess
import time

import pytest

from projects import add_assembler, small_project


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_run_resumes_where_it_was(project, tmp_path, how):
    small_project(project)
    wait = f"touch {tmp_path}/started; until [ -e {tmp_path}/go ]; do sleep 0.1; done"
    add_assembler(project, "slow", f"{wait}; head -n 2 $reads >keep/assembly.fasta")
    own = project.results / "evaluate"
    running = subprocess.Popen(
        project.command("-t", 2, "--verbose"),
        start_new_session=True,
        # A shell has its background jobs ignore SIGINT, and the run would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
    )
    try:
        # Everything that does not wait for the slow assembler is done at this step.
        next(line for line in running.stderr if line.startswith("5 of 10 steps"))
        while not (tmp_path / "started").exists():
            time.sleep(0.05)
        if how == signal.SIGKILL:
            project.run(status=1)
            assert "cannot be locked" in project.log
    finally:
        os.killpg(running.pid, how)
        running.communicate()
    assert len(list(own.glob("*/*/*"))) == 1
    (project.results / ".unfinished-x").mkdir()
    (project.results / ".unfinished-x/report.html").touch()

    (tmp_path / "go").touch()
    project.run(TMPDIR=str(tmp_path))
    assert project.jobs() == dict.fromkeys(["slow", "evaluate", "compare", "report", "all"], 1)
    resumed = project.checksums()
    shutil.rmtree(project.results)
    project.run()
    assert project.checksums() == resumed
