"""The options that commands share."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, TypeAlias, get_args

from spantig.base.errors import ERROR_PREFIX
from spantig.options.checks import BLOCK_SIZE, Strands, Topology

Commands: TypeAlias = "argparse._SubParsersAction[Parser]"
Run = Callable[[argparse.Namespace], list[str]]


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:  # noqa: ANN401
        # An abbreviation would stop working as soon as a later option began the same way.
        super().__init__(allow_abbrev=False, **settings)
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
    commands: Commands, name: str, summary: str, run: Run, output: str | None, output_help: str = ""
) -> Parser:
    """Add a command, with the options that all have. `run` returns the lines to print."""
    parser = commands.add_parser(
        name, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
    )
    parser.set_defaults(run=run)
    common = parser.add_argument_group("common options")
    common.add_argument(
        "-o",
        "--output",
        metavar="DIR",
        default=output,
        help=output_help or f"folder for the results (default: {output or 'write nothing'})",
    )
    common.add_argument(
        "-t", "--threads", metavar="N", type=int, help="default: the CPUs this process may use"
    )
    common.add_argument("--quiet", action="store_true", help="print only warnings and errors")
    return parser


def given_options(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords of a stage whose defaults stand for the options that were left out."""
    own = {name: value for name, value in vars(options).items() if name not in ("run", "quiet")}
    return {name: value for name, value in own.items() if value is not None}


def add_strands(parser: Parser) -> None:
    parser.add_argument(
        "--strands",
        choices=get_args(Strands),
        default="both",
        help="the strands that reads come from (default: both)",
    )


def add_topology(
    parser: Parser, default: str = "circular if its header says circular=true"
) -> None:
    parser.add_argument(
        "--topology",
        choices=get_args(Topology),
        help=f"the shape of each molecule of the genome (default: {default})",
    )


def add_genome(parser: Parser) -> None:
    parser.add_argument("genome", metavar="GENOME", help="sequence file, or - for standard input")
    add_strands(parser)
    add_topology(parser)


def genome_options(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("strands", "topology", "threads")}


def add_lengths(parser: Parser, required: bool = True) -> None:
    source = parser.add_mutually_exclusive_group(required=required)
    source.add_argument(
        "--read-length",
        metavar="L",
        type=int,
        help="in bases: of every read, or the mean with --n50",
    )
    source.add_argument("--lengths-from", metavar="READS", help="take the lengths of these reads")
    parser.add_argument(
        "--n50", metavar="N", type=int, help="make the lengths log-normal, with this N50"
    )


def length_options(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("read_length", "n50", "lengths_from")}


def add_success(parser: Parser) -> None:
    parser.add_argument(
        "--success",
        metavar="P",
        type=float,
        default=0.99,
        help="the chance to plan for (default: 0.99)",
    )


def add_seed(parser: Parser) -> None:
    parser.add_argument("--seed", metavar="N", type=int, default=1, help="default: 1")


def add_placing(parser: Parser) -> None:
    parser.add_argument(
        "-k",
        "--block-size",
        metavar="N",
        type=int,
        default=BLOCK_SIZE,
        help="the reference is aligned in blocks of N bases (default: %(default)s)",
    )
    parser.add_argument(
        "-a",
        "--aligner",
        metavar="NAME",
        default="builtin",
        help="builtin (the default), bwa or minimap2, or the path of either program",
    )
