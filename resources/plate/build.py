"""Makes the example's plate: python build.py sample_reads.fastq.gz

That file is in Debian's racon, and has real reads of phage lambda. The rest are simulated.
"""

import gzip
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spantig import simulate_genome, simulate_reads

PLATE = Path(__file__).parent
RUN = {"preset": "r10", "read_length": 2500, "n50": 3500, "coverage": 25, "max_quality": 30}
# The arguments of each one's chromosome, and of its reads.
SIMULATED: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "with_plasmid": ({"length": 15_000}, {}),
    "two_strains": ({"length": 10_000}, {"coverage": 40, "variant": ["strain:0.01:0.5"]}),
    "long_repeat": ({"length": 22_000, "inverted": 6000}, {"read_length": 1500, "n50": 1600}),
    "low_yield": ({"length": 20_000}, {"coverage": 3}),
}


def simulated(alias: str, seed: int) -> bytes:
    genome, run = SIMULATED[alias]
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "genome.fasta")
        simulate_genome(scratch, **genome, seed=seed)
        if alias == "with_plasmid":
            chromosome = path.read_text()
            simulate_genome(scratch, length=3000, seed=100)
            plasmid = path.read_text().replace(">genome", ">plasmid copy_number=2")
            path.write_text(chromosome + plasmid)
        simulate_reads(path, scratch, **RUN | run, seed=seed)
        return Path(scratch, "reads.fastq").read_bytes()


def main() -> None:
    reads = {"lambda": gzip.decompress(Path(sys.argv[1]).read_bytes())}
    reads |= {alias: simulated(alias, seed) for seed, alias in enumerate(SIMULATED, 1)}
    rows = ["barcode,alias,type"]
    for number, (alias, text) in enumerate((reads | {"water": b""}).items(), 1):
        (folder := PLATE / "fastq_pass" / f"barcode{number:02}").mkdir(parents=True, exist_ok=True)
        (folder / "reads_0.fastq.gz").write_bytes(gzip.compress(text, mtime=0))
        rows.append(f"{folder.name},{alias},{'test_sample' if text else 'negative_control'}")
    (PLATE / "sample_sheet.csv").write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    main()
