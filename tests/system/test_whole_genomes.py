"""A whole eukaryote, from the command line, with a kill on the way."""

import subprocess
import sys
import time

import numpy as np

from spantig import simulate_reads
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table


def test_yeast_is_sixteen_chromosomes_after_a_kill(data, tmp_path):
    yeast = data / "genomes/yeast_s288c.fa.gz"
    simulate_reads(yeast, tmp_path, preset="hifi", coverage=30, seed=7)
    command = [sys.executable, "-m", "spantig", "assemble", "reads.fastq", "-o", "out"]
    with subprocess.Popen(command, cwd=tmp_path) as first:
        while first.poll() is None and not list(tmp_path.glob("out/.checkpoint*/*.4")):
            time.sleep(0.1)
        first.kill()
    second = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "Mb. This is from an earlier run." in second.stderr

    lengths = sorted(int(row["length"]) for row in read_table(tmp_path / "out/molecules.tsv"))
    assert len(lengths) == 16
    assert abs(sorted(read_genome(yeast).lengths) - np.array(lengths)).max() < 100
