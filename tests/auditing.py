"""Small runs of reads, and audits of them."""

from dataclasses import dataclass
from pathlib import Path

from spantig import AuditResult, audit_assembly, simulate_reads
from spantig.formats.sequences import read_genome
from spantig.formats.tables import read_table

from genomes import write_fasta

READ_LENGTH = 2500


def sequenced(folder, replicons, shape="circular=true", **options):
    """Nanopore reads of nearly one length, so that it is plain which repeats they bridge."""
    usual = {"coverage": 25, "preset": "r10", "read_length": READ_LENGTH, "n50": READ_LENGTH + 50}
    genome = write_fasta(folder / "true.fa", replicons, shape)
    simulate_reads(genome, folder / "reads", threads=1, **usual | options)
    return folder / "reads/reads.fastq"


@dataclass
class Audited:
    folder: Path
    result: AuditResult

    def table(self, name):
        return read_table(self.folder / f"{name}.tsv")

    @property
    def kinds(self):
        return sorted({(row["kind"], row["severity"]) for row in self.table("findings")})

    @property
    def grounds(self):
        return [row["evidence"] for row in self.table("joins")]

    @property
    def fixed(self):
        return read_genome(self.folder / "assembly.fasta")


def audited(folder, contigs, reads, shape="circular=true", **options):
    """Of a file, or of some sequences."""
    given = (
        contigs if isinstance(contigs, Path) else write_fasta(folder / "given.fa", contigs, shape)
    )
    result = audit_assembly(given, reads, folder / "audit", **{"threads": 1} | options)
    return Audited(folder / "audit", result)
