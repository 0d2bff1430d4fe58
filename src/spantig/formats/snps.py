"""Tables of the SNPs between two parents."""

import logging
from dataclasses import dataclass

import numpy as np

from spantig.base.arrays import Bases, Ints
from spantig.base.errors import InputError
from spantig.base.wording import counted
from spantig.formats.records import Genome
from spantig.formats.streams import text_lines
from spantig.options.checks import StrPath

logger = logging.getLogger(__name__)

_COLUMNS = "Give a record, a 1-based position and the two parents' bases, or a VCF file"


@dataclass(frozen=True)
class Snps:
    """Ascending places in the genome's bases, and the other parent's base at each."""

    places: Ints
    bases: Bases


def read_snps(path: StrPath, genome: Genome) -> Snps:
    """The parents may come in either order. Indels and unknown records are skipped."""
    numbers = {name.encode(): number for number, name in enumerate(genome.names)}
    lengths, found, is_vcf, rows = genome.lengths, {}, False, 0
    skipped = []
    for line, text in enumerate(text_lines(path), 1):
        is_vcf |= text.startswith(b"##fileformat=VCF")
        cells = _cells(text, is_vcf)
        if not text.strip(b" \t,;") or text.startswith(b"#"):
            continue
        rows += 1
        if len(cells) < 4 or not cells[1].isdigit():
            if rows == 1 and len(cells) >= 4:  # a header
                continue
            raise InputError(path, f"this is not a SNP. {_COLUMNS}", line)
        alleles = {cells[2].upper(), cells[3].upper()}
        if cells[0] not in numbers or len(alleles & {b"A", b"C", b"G", b"T"}) < 2:
            skipped.append(line)
            continue
        record, position = numbers[cells[0]], int(cells[1])
        place = int(genome.offsets[record]) + position - 1
        base = genome.bases[place : place + 1].tobytes()
        if not 0 < position <= lengths[record] or base not in (*alleles, b"N"):
            problem = f"{genome.path} has neither base at that position"
            raise InputError(path, f"{problem}. Give SNPs that were called on it", line)
        if base != b"N":
            found[place] = (alleles - {base}).pop()[0]
    if not found:
        raise InputError(path, f"no SNP lies on a record of {genome.path}. {_COLUMNS}")
    if skipped:
        which = f"{counted(len(skipped), 'row')} of {path}, from line {skipped[0]:,}"
        logger.warning("Skipped %s: no SNP, or on no record of %s.", which, genome.path)
    places = sorted(found)
    return Snps(np.array(places), np.array([found[place] for place in places], np.uint8))


def _cells(text: bytes, is_vcf: bool) -> list[bytes]:
    if is_vcf:
        return [cell for n, cell in enumerate(text.rstrip().split(b"\t")[:5]) if n != 2]
    delimiter = next((mark for mark in (b"\t", b";", b",") if mark in text), None)
    return [cell.strip().strip(b'"') for cell in text.split(delimiter)]
