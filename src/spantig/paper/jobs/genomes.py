"""The papers' genomes, and what stands in for each without a network."""

from typing import NamedTuple


class Known(NamedTuple):
    """`file` is bundled, or lies under SPANTIG_DATA. `stand_in` names it, unless it is the same."""

    title: str
    accession: str = ""
    file: str = ""
    stand_in: str = ""


# Only Xie (2019) gives accessions. The others follow from a genome's name and length.
GENOMES = {
    "hc19": Known("Human chromosome 19", "NC_000019.9", "human_mhc_pgf.fa.gz", "the human MHC"),
    "hc14": Known("Human chromosome 14", "NC_000014.8"),
    "aureus": Known("S. aureus", "NC_010079.1", "staphylococcus_aureus_tch1516.fa.gz"),
    "sphaeroides": Known("R. sphaeroides", "NC_007493.2"),
    "lactobacillus": Known("L. acidophilus", "NC_015214.1"),
    "buchnera": Known("Buchnera", "NC_011833.1", "buchnera_aps.fa.gz", "the strain APS"),
    "pylori": Known("H. pylori 51", "CP000012.1"),
    "salmonella": Known("Salmonella"),
    "marinus": Known(
        "P. marinus", "", "perkinsus_marinus_scaffold.fa.gz", "its scaffold NW_003214508.1"
    ),
    "islandicus": Known("S. islandicus"),
    "coli536": Known("E. coli 536", "NC_008253.1", "ecoli_536.fasta.gz"),
    "pestis": Known("Y. pestis", "NC_010159.1"),
    "coli_k12": Known("E. coli K-12", "NC_007779.1", "ecoli_536.fasta.gz", "E. coli 536"),
    "maripaludis": Known("M. maripaludis", "NC_009637.1", "methanococcus_maripaludis.fa.gz"),
    "agalactiae": Known("M. agalactiae", "NC_013948.1"),
    "anthracis": Known("B. anthracis", "NC_003997.3"),
    "ruber": Known("M. ruber", "NC_013946.1", "meiothermus_ruber.fa.gz"),
    "yeast": Known("Yeast", "GCF_000146045.2", "yeast_s288c.fa.gz"),
    "worm": Known("Worm", "GCF_000002985.6", "ecoli_536.fasta.gz", "E. coli 536"),
    "human": Known("Human", "GCF_000001405.40"),
    "chimpanzee": Known("Chimpanzee", "GCF_002880755.1"),
    "thaliana": Known("A. thaliana", "GCA_001651475.1"),
    "thaliana_draft": Known("The PacBio draft of A. thaliana"),
    "velutipes": Known("F. velutipes", "GCA_000633125.1"),
    "mhc": Known("The human MHC", "", "human_mhc_pgf.fa.gz"),
    "nebulin_unit": Known("A unit of nebulin", "", "human_nebulin_repeat_unit.fa.gz"),
    "three_chromosomes": Known("Yeast I, III and VI", "", "yeast_i_iii_vi.fasta.gz"),
}
