import gzip

import numpy as np
import pytest

from spantig import InputError, simulate_cross
from spantig.formats.sequences import read_genome, write_genome
from spantig.formats.snps import read_snps
from spantig.formats.tables import read_table
from spantig.simulate.draft import draw_draft

from crosses import Cross, random_genome, texts_of
from genomes import revcomp

GENOME = random_genome([30_000, 20_000])


@pytest.fixture
def genome(tmp_path):
    write_genome(tmp_path / "genome.fa", GENOME)
    return tmp_path / "genome.fa"


def test_the_truth_spells_the_draft_and_each_progenys_reads(genome, tmp_path):
    model = {"contig_length": 8000, "misjoins": 2, "cm_per_mb": 10_000, "error_rate": 0}
    simulate_cross(genome, tmp_path, progeny=2, coverage=1, **model)
    records, spelt = texts_of(GENOME), {}
    for row in read_table(tmp_path / "truth.tsv"):
        text = records[row["record"]][int(row["record_start"]) : int(row["record_end"])]
        before = spelt.get(row["contig"], "")
        spelt[row["contig"]] = before + (text if row["strand"] == "+" else revcomp(text))
    assert spelt == texts_of(read_genome(tmp_path / "draft.fasta"))
    assert (len(spelt), sum(map(len, spelt.values()))) == (4, 50_000)

    child = {name: list(text) for name, text in records.items()}
    blocks = [row for row in read_table(tmp_path / "inheritance.tsv") if row["parent"] == "2"]
    for snp in read_table(tmp_path / "snps.tsv"):
        for block in blocks:
            own = (block["progeny"], block["record"]) == ("progeny_002", snp["record"])
            if own and int(block["start"]) < int(snp["position"]) <= int(block["end"]):
                child[snp["record"]][int(snp["position"]) - 1] = snp["second_parent"]
    whole = "N".join(map("".join, child.values()))
    reads = gzip.decompress((tmp_path / "progeny_002.fastq.gz").read_bytes()).decode().split()[1::4]
    assert whole != "N".join(records.values())
    assert all(read in whole or revcomp(read) in whole for read in reads)


def test_meiosis_has_the_asked_crossovers_and_converts_three_to_one():
    long = random_genome([1_000_000])
    spores = np.vstack(Cross.of(long, 400, seed=1, design="tetrads").children)
    uneven = spores.reshape(100, 4, -1).sum(axis=1) != 2
    # Each meiosis has 6 crossovers and 4 lone conversions, each with a tract of about 2 kb.
    assert uneven.mean() == pytest.approx(0.02, rel=0.2)
    # Haldane's map function, at 100 kb.
    assert (spores[:, 300:] != spores[:, :-300]).mean() == pytest.approx(0.226, abs=0.025)


@pytest.mark.parametrize(("design", "share"), [("f2", 0.5), ("backcross", 0.5), ("inbred", 2**-7)])
def test_diploids_are_as_heterozygous_as_their_design(design, share):
    children = Cross.of(GENOME, 100, seed=1, design=design, cm=10_000).children
    assert np.mean([one != other for one, other in children]) == pytest.approx(share, rel=0.6)


def test_threads_change_nothing_and_an_earlier_crosss_progeny_go(genome, tmp_path):
    simulate_cross(genome, tmp_path / "a", progeny=3, coverage=1, threads=1)
    first = (tmp_path / "a/progeny_002.fastq.gz").read_bytes()
    simulate_cross(genome, tmp_path / "a", progeny=2, coverage=1, threads=3)
    assert [path.read_bytes() for path in sorted(tmp_path.glob("a/*.gz"))][1:] == [first]


def test_given_snps_must_be_of_the_genome(genome, tmp_path):
    base, snps = chr(GENOME.bases[9]), tmp_path / "snps.csv"
    snps.write_text(f"chromosome,position,a,b\r\nc0,10,{revcomp(base)},{base}\r\n")
    assert simulate_cross(genome, tmp_path / "a", progeny=1, coverage=1, snps=snps).snps == 1
    snps.write_text("c0\t10\t" + "\t".join(set("ACGT") - {base, revcomp(base)}))
    with pytest.raises(InputError, match=r"line 1.*neither base"):
        simulate_cross(genome, tmp_path / "b", snps=snps)


def test_a_misjoin_never_puts_true_neighbours_back_together():
    genome = random_genome([1000])
    for seed in range(40):
        (parts,) = draw_draft(genome, 500, 1, np.random.default_rng(seed))
        contig = b"".join(part.spell(genome) for part in parts).decode()
        assert genome[0].decode() not in (contig, revcomp(contig))


def test_no_row_of_snps_is_lost_in_silence(tmp_path, caplog):
    own = chr(GENOME.bases[1999])
    alleles = f'"{own}"\t"{"A" if own != "A" else "C"}"'
    (tmp_path / "s").write_text(f'"c0"\t"2000"\t{alleles}\nC0\t5\tA\tC\n')
    assert read_snps(tmp_path / "s", GENOME).places.tolist() == [1999]
    assert "Skipped 1 row" in caplog.text
    (tmp_path / "s").write_text(f"c0\t2000\t{alleles}\nc0\t2,000\t{alleles}\n")
    with pytest.raises(InputError, match="line 2"):
        read_snps(tmp_path / "s", GENOME)
