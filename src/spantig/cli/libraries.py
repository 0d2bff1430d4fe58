"""The options that give libraries of pairs."""

from argparse import Action, ArgumentParser, Namespace
from typing import get_args

import spantig
from spantig.cli.arguments import Parser
from spantig.options.checks import Orientation


class _Start(Action):
    def __call__(
        self, parser: ArgumentParser, arguments: Namespace, files: object, flag: str | None = None
    ) -> None:
        assert isinstance(files, list)
        library = dict(zip(("first", "second"), files, strict=False))
        arguments.libraries = [*arguments.libraries, library]


class _Describe(Action):
    def __call__(
        self, parser: ArgumentParser, arguments: Namespace, value: object, flag: str | None = None
    ) -> None:
        if not arguments.libraries:
            parser.error(f"{flag} describes the library before it. Put it after that library")
        arguments.libraries[-1][self.dest] = value


def add_libraries(parser: Parser, *, with_inserts: bool = True) -> None:
    parser.set_defaults(libraries=[])
    add = parser.add_argument_group(
        "paired reads", "Give --pairs or --interleaved once for each library."
    ).add_argument
    add(
        "--pairs",
        metavar=("R1", "R2"),
        nargs=2,
        action=_Start,
        help="the two FASTQ files of a library, with mates in the same order",
    )
    add(
        "--interleaved",
        metavar="FILE",
        nargs=1,
        action=_Start,
        help="one FASTQ file of a library, in which each read is followed by its mate",
    )
    if not with_inserts:
        return
    whose = "in the library just named (default: learned from the reads)"
    add(
        "--insert-size",
        metavar="N",
        type=float,
        action=_Describe,
        help=f"the mean length of a fragment, both reads included, {whose}",
    )
    add(
        "--insert-sd",
        metavar="N",
        type=float,
        action=_Describe,
        help=f"the standard deviation of the fragments' lengths {whose}",
    )
    add(
        "--orientation",
        choices=get_args(Orientation),
        action=_Describe,
        help=f"whether mates face each other or away {whose}",
    )


def libraries_of(arguments: Namespace) -> "list[spantig.PairLibrary]":
    return [spantig.PairLibrary(**library) for library in arguments.libraries]
