"""A simulated plate of small isolates, in the layout that MinKNOW writes."""

import gzip
import random
import uuid
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig import simulate_reads

from genomes import plant, random_dna

RUN = "20260105_0930_X1_FAX12345_1a2b3c4d"
_SHEET = "protocol_run_id,position_id,flow_cell_id,sample_id,experiment_id,kit,barcode,alias,type"
# For each kind of barcode, its state in the report and how its reads differ from a good one's.
KINDS = {
    "good": ("finished", {}),
    "empty": ("failed", {}),
    "truncated": ("failed", {}),
    "thin": ("needs more reads", {"coverage": 3}),
    "stray": ("needs more reads", {"coverage": 1}),
    "mixed": ("mixed", {"coverage": 50, "variant": ["strain:0.01:0.5"]}),
    "repeat": ("needs longer reads", {"n50": 1700, "read_length": 1600}),
}


def replicons(rng, kind, size):
    """A chromosome, and in every other good isolate a plasmid."""
    if kind == "repeat":
        return [plant(rng, "a R b R'", a=size // 2, b=size // 3, R=6000)]
    chromosome = random_dna(rng, rng.randrange(size, size * 5 // 4))
    return [chromosome, *[random_dna(rng, 3000)] * (kind == "good" and rng.random() < 0.5)]


def simulated(rng, genome, **model):
    """FASTQ records of R10 reads, named as MinKNOW names them."""
    with TemporaryDirectory() as scratch:
        headers = "chromosome circular=true", "plasmid circular=true copy_number=3"
        records = (f">{header}\n{text}\n" for header, text in zip(headers, genome, strict=False))
        (path := Path(scratch, "genome.fa")).write_text("".join(records))
        usual = {"preset": "r10", "coverage": 30, "read_length": 3000, "n50": 4500}
        simulate_reads(path, scratch, **usual | model, seed=rng.randrange(10**6), threads=1)
        lines = Path(scratch, "reads.fastq").read_text().splitlines(keepends=True)
    return [
        f"@{uuid.UUID(int=rng.getrandbits(128))} ch={rng.randrange(1, 513)}\n"
        + "".join(lines[at + 1 : at + 4])
        for at in range(0, len(lines), 4)
    ]


def write_batches(folder, reads, files):
    folder.mkdir(parents=True)
    paths = [
        folder / f"FAX12345_pass_{folder.name}_1a2b3c4d_5e6f7a8b_{n}.fastq.gz" for n in range(files)
    ]
    for number, path in enumerate(paths):
        path.write_bytes(gzip.compress("".join(reads[number::files]).encode(), 1, mtime=0))
    return paths


def write_sheet(run, aliases):
    rows = (f"1a2b3c4d,X1,FAX12345,plate,lab,SQK-RBK114-96,{b},{a},na" for b, a in aliases.items())
    (run / "sample_sheet_FAX12345_20260105_0930_1a2b3c4d.csv").write_text(
        "\n".join([_SHEET, *rows])
    )


def write_plate(folder, kinds, *, seed=1, size=20_000, files=3):
    """Return its fastq_pass, and the kind and the replicons of each sample by its name."""
    rng, passed, truth = random.Random(seed), folder / RUN / "fastq_pass", {}
    for number, kind in enumerate(kinds, 1):
        genome = replicons(rng, kind, size)
        reads = [] if kind == "empty" else simulated(rng, genome, **KINDS[kind][1])
        if kind == "stray":  # a few reads of other barcodes
            reads = [simulated(rng, [random_dna(rng, size)], coverage=1)[0] for _ in range(3)]
        paths = write_batches(passed / f"barcode{number:02}", reads, files)
        if kind == "truncated":
            paths[-1].write_bytes(paths[-1].read_bytes()[:-3000])
        truth[f"{kind}_{number}"] = kind, genome
    write_batches(passed / "unclassified", simulated(rng, [random_dna(rng, size)], coverage=2), 1)
    write_sheet(passed.parent, {f"barcode{n:02}": name for n, name in enumerate(truth, 1)})
    return passed, truth
