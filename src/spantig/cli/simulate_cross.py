from argparse import Namespace
from typing import get_args

import spantig
from spantig.base.wording import counted
from spantig.cli.arguments import Commands, add_command, add_seed, given_options
from spantig.options.checks import Design


def register(kinds: Commands) -> None:
    summary = "make a faulty draft of a genome, and reads of its progeny by another parent"
    parser = add_command(kinds, "cross", summary, run, "spantig_cross")
    parser.add_argument("genome", metavar="GENOME", help="sequence file, or - for standard input")
    add_seed(parser)
    cross = parser.add_argument_group("the cross")
    add = cross.add_argument
    add("--progeny", metavar="N", type=int, help="default: 30")
    add("--design", choices=get_args(Design), help="default: haploid, each from its own meiosis")
    add("--snps", metavar="FILE", help="VCF, or a table of record, position and the two bases")
    add("--snp-rate", metavar="P", type=float, help="of random SNPs otherwise (default: 0.005)")
    add("--cm-per-mb", metavar="R", type=float, help="the crossover rate (default: 300, yeast's)")
    add("--conversions-per-mb", metavar="R", type=float, help="in each meiosis (default: 4)")
    add = parser.add_argument_group("the draft").add_argument
    add("--contig-length", metavar="N", type=int, help="the mean (default: 70000)")
    add("--misjoins", metavar="N", type=int, help="default: 0")
    add = parser.add_argument_group("the reads").add_argument
    add("--coverage", metavar="C", type=float, help="of each progeny (default: 5)")
    add("--read-length", metavar="L", type=int, help="default: 150")
    add("--insert-size", metavar="N", type=float, help="default: 450")
    add("--error-rate", metavar="P", type=float, help="per base (default: 0.005)")


def run(options: Namespace) -> list[str]:
    result = spantig.simulate_cross(**given_options(options))
    return [
        f"Progeny: {result.progeny:,}, with {counted(result.snps, 'SNP')} between their parents "
        f"and {counted(result.pairs, 'pair')} of reads in all",
        f"Draft: {counted(result.contigs, 'contig')}, with {counted(result.misjoins, 'misjoin')}",
        f"Results are in {options.output}",
    ]
