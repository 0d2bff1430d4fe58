"""The `spantig` command: argument handling only. A stage is imported when it runs."""

import argparse
import os
import sys
from collections.abc import Sequence

from spantig.base.errors import ERROR_PREFIX, SpantigError
from spantig.base.version import __version__
from spantig.cli import (
    assemble,
    audit,
    evaluate,
    extend,
    init,
    pdr,
    plan,
    polish,
    refine,
    repeats,
    resolve,
    run,
    simulate,
    trials,
)
from spantig.cli.arguments import Parser, examples
from spantig.cli.console import messages, show


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="spantig",
        description="Genome assembly that says whether its answer is the only one.",
        epilog=examples(
            "spantig init my_project", "spantig run my_project", "spantig assemble reads.fastq.gz"
        ),
    )
    parser.add_argument("--version", action="version", version=f"spantig {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (
        init,
        run,
        repeats,
        plan,
        trials,
        simulate,
        assemble,
        polish,
        extend,
        resolve,
        audit,
        evaluate,
        pdr,
        refine,
    ):
        command.register(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0 for a result, 2 for wrong usage or bad input, and else 1."""
    parsed = build_parser().parse_args(arguments)
    # No stage calls on the BLAS, and an idle thread pool costs CPU time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        # A spinner would run through what Snakemake prints.
        with messages(quiet=parsed.quiet or parsed.run is run.run):
            lines = parsed.run(parsed)
    except SpantigError as error:
        return _fail(str(error), 2)
    except OSError as error:
        return _fail(str(error), 1)
    except MemoryError:
        return _fail("out of memory. Use a larger machine or less input.", 1)
    except KeyboardInterrupt:
        return _fail("interrupted. No results were written.", 1)
    if parsed.quiet:
        # If `pdr` has no folder of results, its last line is the result.
        lines = lines[-1:] if parsed.run is pdr.run and parsed.output is None else []
    show(lines)
    return 0


def _fail(message: str, status: int) -> int:
    print(f"{ERROR_PREFIX}{message}", file=sys.stderr)
    return status
