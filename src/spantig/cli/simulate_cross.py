from argparse import Namespace

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command, add_genome
from spantig.cli.flags import add_options, keywords
from spantig.options.simulate_cross import CrossOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "cross",
        run,
        summary="simulate a faulty draft of a genome, and the reads of its progeny in a cross",
        example="spantig simulate cross genome.fasta --progeny 24 --misjoins 2",
        output="spantig_cross",
    )
    add_genome(parser)
    add_options(parser, CrossOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.simulate_cross(
        arguments.genome,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, CrossOptions),
    )
    return [
        f"Progeny: {result.progeny:,}, with {counted(result.snps, 'SNP')} between their parents "
        f"and {counted(result.pairs, 'pair')} of reads in all",
        f"Draft: {counted(result.contigs, 'contig')}, with {counted(result.misjoins, 'misjoin')}",
        f"Results are in {arguments.output}",
    ]
