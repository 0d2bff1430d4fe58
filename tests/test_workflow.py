import pytest

from projects import (
    add_assembler,
    only_reads,
)


def test_every_fault_comes_in_one_message_before_any_job(project):
    only_reads(project).configure(sead=2)
    add_assembler(project, "absent", "true", programs=["no-such-program -V"])
    project.sheet(
        "samples", {"sample": "a"}, {"sample": "b", "reference": "none.fa", "strands": "up"}
    )
    message = project.run("--", "--config", "plan={sucess: 0.9}", status=2).stderr
    assert message.count("spantig: error:") == 1
    for part in (
        "5 faults",
        "'sead'",
        "'plan.sucess'",
        "line 3: strands",
        "'none.fa'",
        "no-such-program cannot",
    ):
        assert part in message
    assert ("Traceback" in message, project.results.exists()) == (False, False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["nowhere"], "make one with `spantig init`"), ([".", "--dry-run"], "go after --")],
)
def test_wrong_usage_of_run_gets_one_message(spantig_command, arguments, message):
    status, _, printed = spantig_command("run", *arguments)
    assert (status, message in printed, printed.count("\n")) == (2, True, 1)
