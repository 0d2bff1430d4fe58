"""Downloaded genomes, kept as FASTA beside their checksums."""

import shutil
import zipfile
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

from spantig.base.errors import InputError
from spantig.formats.fasta import fasta_record
from spantig.formats.results import sha256_of, staged
from spantig.formats.sequences import stream_records
from spantig.formats.streams import compressed_output
from spantig.ncbi.accessions import is_assembly
from spantig.ncbi.client import Client
from spantig.ncbi.replies import BadReplyError, fault_of


def cached_genome(accession: str, client: Client) -> Path:
    """Download it, unless a whole copy is there."""
    genome = client.cache / f"{accession}.fasta.gz"
    checksum = genome.with_name(f"{genome.name}.sha256")
    if genome.exists() and checksum.exists() and checksum.read_bytes() == _checksum_line(genome):
        return genome
    with staged(client.cache) as folder, TemporaryDirectory(dir=folder) as scratch:
        reply = Path(scratch, "reply")
        client.fetch(accession, reply, lambda: _convert(accession, reply, folder / genome.name))
        (folder / checksum.name).write_bytes(_checksum_line(folder / genome.name))
    return genome


def _checksum_line(path: Path) -> bytes:
    return f"{sha256_of(path)}  {path.name}\n".encode()


def _convert(accession: str, reply: Path, genome: Path) -> None:
    records = _unzipped(accession, reply) if is_assembly(accession) else reply
    with records.open("rb") as file:
        head = file.read(4096)
    if not head.startswith(b"LOCUS "):
        raise fault_of(accession, 200, head)
    names = []
    try:
        with compressed_output(genome) as file:
            for header, bases, _ in stream_records(records):
                names.append(header.split()[0].decode("latin-1"))
                file.write(fasta_record(header.decode(errors="replace"), bases, width=80))
    except InputError as error:
        raise BadReplyError(error.problem.split(". ")[0]) from None
    if not is_assembly(accession) and not any(
        accession in (name, name.split(".")[0]) for name in names
    ):
        problem = f"NCBI answers with {names[0]}"
        raise InputError(accession, f"{problem}. Give that accession, if it is the genome you mean")


def _unzipped(accession: str, reply: Path) -> Path:
    """Zip's own checksums show a package that was cut or damaged."""
    records = reply.with_name("records")
    try:
        with zipfile.ZipFile(reply) as package:
            names = [
                name
                for name in package.namelist()
                if name.endswith(".gbff") and f"/{accession}" in name
            ]
            if len(names) != 1:
                raise InputError(
                    accession,
                    "NCBI has no one genome by this name. Check it and its version, or give a file",
                )
            with package.open(names[0]) as member, records.open("wb") as file:
                shutil.copyfileobj(member, file)
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise BadReplyError("the reply is not a whole zip file") from None
    return records
