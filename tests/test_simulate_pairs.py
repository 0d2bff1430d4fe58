import gzip

import numpy as np
import pytest

from spantig import UsageError, simulate_pairs
from spantig.formats.tables import read_table

from genomes import cut, random_dna, revcomp, write_fasta


def simulated(folder, genome, **options):
    folder.mkdir(exist_ok=True)
    model = {"read_length": 50, "coverage": 40, "insert_size": 300, "insert_sd": 30}
    simulate_pairs(write_fasta(folder / "g.fa", [genome]), folder / "out", **model | options)
    files = [gzip.decompress((folder / f"out/reads_{n}.fastq.gz").read_bytes()) for n in (1, 2)]
    return read_table(folder / "out/truth.tsv"), [text.decode().splitlines() for text in files]


def mates_of(genome, row, length):
    fragment = cut(genome, int(row["start"]), int(row["end"]) - int(row["start"]))
    fragment = fragment if row["strand"] == "+" else revcomp(fragment)
    return fragment[:length], revcomp(fragment)[:length]


@pytest.mark.parametrize("topology", ["linear", "circular"])
@pytest.mark.parametrize(("orientation", "turn"), [("inward", str), ("outward", revcomp)])
def test_mates_are_the_ends_of_their_fragment(tmp_path, rng, topology, orientation, turn):
    genome = random_dna(rng, 3000)
    truth, files = simulated(
        tmp_path, genome, orientation=orientation, topology=topology, error_rate=0
    )
    for number, row in enumerate(truth):
        for mark, lines, mate in zip("12", files, mates_of(genome, row, 50), strict=True):
            assert lines[4 * number : 4 * number + 2] == [f"@{row['pair']}/{mark}", turn(mate)]
    inserts = [int(row["end"]) - int(row["start"]) for row in truth]
    assert len(truth) == 1200
    assert (np.mean(inserts), np.std(inserts)) == pytest.approx((300, 30), abs=4)
    assert any(int(row["end"]) > 3000 for row in truth) == (topology == "circular")


def test_errors_rise_along_the_read_and_qualities_foretell_them(tmp_path, rng):
    genome = random_dna(rng, 50_000)
    truth, (lines, _) = simulated(tmp_path, genome, error_rate=0.02, error_rise=8)
    called, true, qualities = (
        np.frombuffer("".join(texts).encode(), np.uint8).reshape(-1, 50)
        for texts in (lines[1::4], [mates_of(genome, row, 50)[0] for row in truth], lines[3::4])
    )
    wrong, foretold = called != true, 10 ** ((33.0 - qualities) / 10)
    assert wrong.mean() == pytest.approx(0.02, rel=0.04)
    assert wrong[:, 45:].mean() / wrong[:, :5].mean() == pytest.approx(8**0.9, rel=0.15)
    for low, high in ((0.001, 0.01), (0.01, 0.1), (0.1, 1)):
        chosen = (low <= foretold) & (foretold < high)
        assert wrong[chosen].mean() == pytest.approx(foretold[chosen].mean(), rel=0.08)


def test_pairs_depend_on_the_seed_and_not_on_threads(tmp_path, rng):
    genome = random_dna(rng, 20_000)
    one, two, other = (
        simulated(tmp_path / str(n), genome, length_sd=10, **options)
        for n, options in enumerate([{"threads": 1}, {"threads": 3}, {"seed": 2}])
    )
    assert one == two != other
    assert np.std([len(read) for read in one[1][0][1::4]]) == pytest.approx(10, abs=0.5)


def test_an_insert_shorter_than_a_read_is_refused(tmp_path, rng):
    with pytest.raises(UsageError, match="--insert-size cannot be 40"):
        simulated(tmp_path, random_dna(rng, 500), insert_size=40)
