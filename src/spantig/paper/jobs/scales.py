"""How much of each experiment is run."""

from dataclasses import dataclass

PAIRED_PEERS = ("spades", "abyss", "velvet", "soapdenovo2", "sga")
_END_SETS = ("D1", "D2", "D3", "D4", "D5", "D6", "D7")
_REGIONS = ("isolated", "tandem1", "tandem2", "nebulin")


@dataclass(frozen=True)
class Scale:
    """`peers` has the data sets and regions on which each assembler of pairs runs."""

    downloads: bool  # the papers' own data, by accession
    real_genomes: bool  # trials on whole genomes
    replicates: int
    end_sets: tuple[str, ...]
    whole_end_sets: tuple[str, ...]  # those that spantig also gets with all 32 ends
    regions: tuple[str, ...]
    peers: dict[str, tuple[str, ...]]
    kmer_sizes: tuple[int, ...]
    long_read_peers: tuple[str, ...]
    pdr_sets: tuple[str, ...]
    block_sizes: tuple[int, ...]
    progeny: int  # of each simulated cross. With 0, none is simulated
    stand_in_length: int  # of a genome that is cut down to be assembled or crossed


SCALES = {
    "quick": Scale(
        downloads=False,
        real_genomes=False,
        replicates=1,
        end_sets=("D5",),
        whole_end_sets=(),
        regions=("tandem2",),
        peers={"soapdenovo2": ("tandem2", "D5")},
        kmer_sizes=(),
        long_read_peers=(),
        pdr_sets=("yeast",),
        block_sizes=(100,),
        progeny=0,
        stand_in_length=40_000,
    ),
    "default": Scale(
        downloads=False,
        real_genomes=True,
        replicates=10,
        end_sets=_END_SETS,
        whole_end_sets=("D1", "D2"),
        regions=_REGIONS,
        peers={
            "spades": ("D1", *_REGIONS),
            "abyss": ("D5", *_REGIONS),
            "velvet": _END_SETS,
            "soapdenovo2": (*_END_SETS, *_REGIONS),
            "sga": ("D5", *_REGIONS[:3]),
        },
        kmer_sizes=(61, 89),
        long_read_peers=("miniasm", "wtdbg2"),
        pdr_sets=("yeast", "worm", "human"),
        block_sizes=(30, 50, 100),
        progeny=20,
        stand_in_length=400_000,
    ),
    "full": Scale(
        downloads=True,
        real_genomes=True,
        replicates=100,
        end_sets=_END_SETS,
        whole_end_sets=(),
        regions=_REGIONS,
        peers=dict.fromkeys(PAIRED_PEERS, (*_END_SETS, *_REGIONS)),
        kmer_sizes=tuple(range(61, 90, 2)),
        long_read_peers=("flye", "miniasm", "wtdbg2"),
        pdr_sets=("yeast", "worm", "human"),
        block_sizes=tuple(range(30, 101, 10)),
        progeny=0,
        stand_in_length=12_000_000,
    ),
}
