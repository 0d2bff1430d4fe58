from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command, add_topology


def register(commands: Commands) -> None:
    summary = "score an assembly from 0 to 1 by the distances that it keeps"
    parser = add_command(commands, "pdr", summary, run, output=None)
    parser.add_argument("reference", metavar="REFERENCE", help="the true genome")
    parser.add_argument("assembly", metavar="ASSEMBLY", help="its contigs")
    add_topology(parser)


def run(options: Namespace) -> list[str]:
    result = spantig.measure_pdr(
        options.reference,
        options.assembly,
        options.output,
        topology=options.topology,
        threads=options.threads,
    )
    return [
        f"Aligned: {result.aligned_length:,} of {result.reference_length:,} reference bases",
        *(["The assembly is the reference, base for base."] if result.identical else []),
        f"PDR Ratio: {result.pdr:.9f}",
    ]
