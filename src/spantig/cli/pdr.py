from argparse import Namespace

import spantig
from spantig.cli.arguments import Commands, add_command
from spantig.cli.flags import add_options, keywords
from spantig.options.pdr import PdrOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "pdr",
        run,
        summary="score an assembly from 0 to 1, by how well it keeps a reference's distances",
        details="The score, PDR, compares the distance between every two positions of the "
        "reference with their distance in the assembly.",
        example="spantig pdr genome.fasta contigs.fasta --topology circular",
        output=None,
    )
    parser.add_argument(
        "reference", metavar="REFERENCE", help="a FASTA or GenBank file of the true genome"
    )
    parser.add_argument("assembly", metavar="ASSEMBLY", help="a FASTA file of the contigs to score")
    add_options(parser, PdrOptions)
    parser.add_argument(
        "-m",
        "--shortest-reported",
        metavar="N",
        type=int,
        help="print the aligned length of each reference sequence that has N bases or more "
        "(default: 1%% of the genome)",
    )


def run(arguments: Namespace) -> list[str]:
    result = spantig.measure_pdr(
        arguments.reference,
        arguments.assembly,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, PdrOptions),
    )
    genome, shortest = result.reference_length, arguments.shortest_reported
    return [
        *(
            f"{name}: {placed:,} of {length:,} bases aligned"
            for name, (length, placed) in result.records.items()
            if length >= (genome / 100 if shortest is None else shortest)
        ),
        *(["The assembly is the reference, base for base."] if result.identical else []),
        *[f"Ambiguous bases in the assembly: {result.ambiguous_bases:,}"]
        * bool(result.ambiguous_bases),
        f"Loss: {result.loss_missing:.6f} missing, {result.loss_fragmentation:.6f} fragmentation, "
        f"{result.loss_false_joins:.6f} false joins, {result.loss_distances:.6f} wrong distances",
        f"PDRmin: {result.pdr_min:.9f}",
        f"PDR_d: {result.pdr_d:.9f}",
        f"Genome payload: {genome}",
        f"PDR Total: {result.pdr * genome**2:.1f}",
        f"PDR Ratio: {result.pdr:.9f}",
    ]
