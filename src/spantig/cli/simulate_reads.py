from argparse import Namespace
from typing import Any, get_args

import spantig
from spantig.cli.arguments import (
    Commands,
    add_command,
    add_genome,
    add_lengths,
    add_seed,
    given_options,
)
from spantig.simulate.run_model import RUN_OPTIONS, Preset, RunModel, flag_of

# Each group of the help, by its first option.
_GROUPS = {
    "copy_number": "depth and ends",
    "variant": "mixtures",
    "adapter": "artefacts",
    "error_factor": "errors",
}


def register(commands: Commands) -> None:
    summary = "draw reads, as the papers model them or as a real run gives them"
    parser = add_command(commands, "reads", summary, run, "spantig_reads")
    parser.usage = "%(prog)s GENOME --coverage C (--read-length L | --preset NAME) [options]"
    add_genome(parser)
    add_lengths(parser, required=False)
    parser.add_argument("--coverage", metavar="C", type=float, required=True, help="mean depth")
    for error in ("substitution", "insertion", "deletion"):
        parser.add_argument(
            f"--{error}-rate",
            metavar="P",
            type=float,
            help="per base (default: 0, or the preset's)",
        )
    add_seed(parser)

    group = parser.add_argument_group(
        "a real run",
        "With any option from here on, reads have qualities and go to reads.fastq. Each option "
        "overrides the preset, and the defaults shown hold without one. Positions count from 0.",
    )
    group.add_argument(
        "--preset", choices=get_args(Preset), help="a platform's lengths, errors and artefacts"
    )
    for name in RUN_OPTIONS:
        if name in _GROUPS:
            group = parser.add_argument_group(_GROUPS[name])
        if name == "contaminant_share":
            group.add_argument(
                "--contaminant", metavar="FASTA", help="another genome in the sample"
            )
        group.add_argument(flag_of(name), **_settings(name))


def _settings(name: str) -> dict[str, Any]:
    about, default = RUN_OPTIONS[name], getattr(RunModel, name)
    settings = {key: about[key] for key in ("type", "metavar", "help") if key in about}
    if "choices" in about:
        settings["choices"] = get_args(about["choices"])
    if "parse" in about:
        settings["action"] = "append"
        settings["help"] += " (repeatable)"
    elif default is not None:
        settings["help"] += f" (default: {default})"
    return settings


def run(options: Namespace) -> list[str]:
    result = spantig.simulate_reads(**given_options(options))
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in result.kinds.items())
    return [
        f"Reads: {result.reads:,}, with {result.total_length:,} bases",
        *([f"Kinds: {kinds}"] if kinds else []),
        f"Errors: {result.substitutions:,} substitutions, {result.insertions:,} insertions, "
        f"{result.deletions:,} deletions",
        f"Results are in {options.output}",
    ]
