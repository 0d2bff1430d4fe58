"""The options that give libraries of pairs."""

from argparse import Action, ArgumentParser, Namespace
from typing import get_args

import spantig
from spantig.cli.arguments import Parser
from spantig.options.checks import Orientation


class _Start(Action):
    def __call__(
        self, parser: ArgumentParser, options: Namespace, files: object, flag: str | None = None
    ) -> None:
        assert isinstance(files, list)
        library = dict(zip(("first", "second"), files, strict=False))
        options.libraries = [*options.libraries, library]


class _Describe(Action):
    def __call__(
        self, parser: ArgumentParser, options: Namespace, value: object, flag: str | None = None
    ) -> None:
        if not options.libraries:
            parser.error(f"{flag} describes the library before it. Put it after that library")
        options.libraries[-1][self.dest] = value


def add_libraries(parser: Parser) -> None:
    parser.set_defaults(libraries=[])
    add = parser.add_argument_group(
        "libraries", "Give one or more. The last three options apply to the library before them."
    ).add_argument
    add("--pairs", metavar=("R1", "R2"), nargs=2, action=_Start, help="two mate files")
    add("--interleaved", metavar="FILE", nargs=1, action=_Start, help="mates in turn in one file")
    learned = "default: learned from the reads"
    add("--insert-size", metavar="N", type=float, action=_Describe, help=f"the mean; {learned}")
    add("--insert-sd", metavar="N", type=float, action=_Describe, help=learned)
    add("--orientation", choices=get_args(Orientation), action=_Describe, help=learned)


def libraries_of(options: Namespace) -> "list[spantig.PairLibrary]":
    return [spantig.PairLibrary(**library) for library in options.libraries]
