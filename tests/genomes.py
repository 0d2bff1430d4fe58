"""Making small genomes and reads for the tests, without the code under test."""

import numpy as np

from spantig.formats.records import Genome, Reads, Sequences


def revcomp(text):
    return text.translate(str.maketrans("ACGTacgt", "TGCAtgca"))[::-1]


def random_dna(random, length):
    return "".join(random.choices("ACGT", k=length))


def plant(random, plan, **lengths):
    """Spell a plan such as "a R b R'": a letter is random sequence, and ' reverses it."""
    parts = {name: random_dna(random, length) for name, length in lengths.items()}
    molecules = [
        "".join(revcomp(parts[word[:-1]]) if "'" in word else parts[word] for word in words.split())
        for words in plan.split("|")
    ]
    return molecules if "|" in plan else molecules[0]


def cut(molecule, start, length):
    """A stretch that may run round a circle."""
    return (molecule * (2 + length // len(molecule)))[start : start + length]


def random_starts(random, molecule, length, coverage, circular=True):
    places = len(molecule) if circular else len(molecule) - length + 1
    return [random.randrange(places) for _ in range(round(coverage * len(molecule) / length))]


def reads_at(random, molecule, starts, length, both_strands=True):
    laps = molecule * (2 + length // len(molecule))
    reads = [laps[start : start + length] for start in starts]
    return [revcomp(read) if both_strands and random.random() < 0.5 else read for read in reads]


def shotgun(random, molecule, length, coverage, circular=True, both_strands=True):
    starts = random_starts(random, molecule, length, coverage, circular)
    return reads_at(random, molecule, starts, length, both_strands)


def is_rotation(text, circle, both_strands=True):
    strands = [text, revcomp(text)] if both_strands else [text]
    return len(text) == len(circle) and any(strand in circle * 2 for strand in strands)


def occurs(text, molecules, circular=True, both_strands=True):
    strands = [text, revcomp(text)] if both_strands else [text]
    spelt = [m * (2 + len(text) // len(m)) if circular else m for m in molecules]
    return any(strand in molecule for strand in strands for molecule in spelt)


def _packed(records):
    bases = np.frombuffer("".join(records).encode(), np.uint8)
    return bases, np.cumsum([0, *map(len, records)])


def as_reads(reads):
    return Reads(Sequences(*_packed(reads)), ("reads",))


def as_genome(records, circular=False):
    names = [f"record_{number}" for number in range(len(records))]
    return Genome(*_packed(records), "genome", names, np.full(len(records), circular))


def write_fasta(path, records, description=""):
    path.write_text("".join(f">r{n} {description}\n{text}\n" for n, text in enumerate(records)))
    return path


def read_fasta(path):
    records = [record.split("\n", 1) for record in path.read_text().split(">")[1:]]
    return {header: text.replace("\n", "") for header, text in records}


def genbank(accession, text, topology="circular"):
    """A record as NCBI lays it out."""
    name = accession.split(".")[0]
    rows = (
        f"{at + 1:>9} "
        + " ".join(text[i : i + 10].lower() for i in range(at, min(at + 60, len(text)), 10))
        for at in range(0, len(text), 60)
    )
    lines = [
        f"LOCUS       {name:<16} {len(text):>11} bp    DNA     {topology:<8} CON 03-APR-2023",
        "DEFINITION  A genome, complete sequence.",
        f"ACCESSION   {name}",
        f"VERSION     {accession}",
        "FEATURES             Location/Qualifiers",
        f"     source          1..{len(text)}",
        '                     /organism="Escherichia coli"',
        f"CONTIG      join(CP000247.1:1..{len(text)})",
        "ORIGIN      ",
    ]
    return "\n".join([*lines, *rows, "//", "", ""]).encode()
