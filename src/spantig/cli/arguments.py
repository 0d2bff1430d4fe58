"""The parser, and the arguments that commands share."""

import argparse
import textwrap
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, TypeAlias

from spantig.base.errors import ERROR_PREFIX

Commands: TypeAlias = "argparse._SubParsersAction[Parser]"
Run = Callable[[argparse.Namespace], list[str]]

_WIDTH = 78


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:  # noqa: ANN401
        # An abbreviation would stop working as soon as a later option began the same way.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )
        self.passes_on = False

    def parse_known_args(  # type: ignore[override]
        self, args: Sequence[str] | None = None, namespace: argparse.Namespace | None = None
    ) -> tuple[argparse.Namespace, list[str]]:
        """If this parser `passes_on`, what follows `--` is kept whole, as `passed_on`."""
        if not self.passes_on or args is None:
            return super().parse_known_args(args, namespace or argparse.Namespace())
        end = args.index("--") if "--" in args else len(args)
        options, unknown = super().parse_known_args(args[:end], namespace or argparse.Namespace())
        if unknown:
            self.error(f"{unknown[0]} is not an option. Snakemake's own go after --")
        options.passed_on = list(args[end + 1 :])
        return options, []

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{ERROR_PREFIX}{message}. See `{self.prog} --help`.\n")


def add_command(
    commands: Commands,
    name: str,
    run: Run,
    *,
    summary: str,
    details: str = "",
    example: str,
    output: str | None,
    output_help: str = "",
) -> Parser:
    """Add a command, with the options that all have. `run` returns the lines to print."""
    parser = commands.add_parser(
        name,
        help=summary,
        description=textwrap.fill(f"{summary[0].upper()}{summary[1:]}. {details}", _WIDTH),
        epilog=examples(example),
    )
    parser.set_defaults(run=run)
    add = parser.add_argument_group("common options").add_argument
    add(
        "-o",
        "--output",
        metavar="DIR",
        default=output,
        help=output_help or f"the folder for the results (default: {output or 'write no files'})",
    )
    add(
        "-t",
        "--threads",
        metavar="N",
        type=int,
        help="the number of CPUs to use (default: all that this process may use)",
    )
    add("--quiet", action="store_true", help="print only warnings and errors")
    return parser


def examples(*commands: str) -> str:
    """The end of a help."""
    return "\n  ".join(["example:" if len(commands) == 1 else "examples:", *commands])


def add_genome(parser: Parser) -> None:
    parser.add_argument(
        "genome",
        metavar="GENOME",
        help="a FASTA or GenBank file of the genome, or - for standard input",
    )
