"""Make this folder's files from the wheel of dnaapler: python build.py dnaapler-1.4.0-*.whl"""

import gzip
import io
import re
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from pyhmmer.easel import Alphabet, DigitalSequence, DigitalSequenceBlock, SequenceFile
from pyhmmer.plan7 import HMM, Background, Builder, Pipeline

AMINO = Alphabet.amino()
MAX_E_VALUE = 1e-10
ROUNDS = 3
# A protein with no relative in the list is too often something else, named RepA by mistake.
MIN_MEMBERS = 2
# Shorter ones are the regulators of copy number, such as CopB, which was once called RepA2.
MIN_LENGTH = 160
# The RepA of repABC plasmids is a ParA, and gene A of phage P2 is in many prophages.
NOT_INITIATORS = re.compile("partition|gene A protein", re.IGNORECASE)


def families(proteins: list[DigitalSequence]) -> Iterator[tuple[HMM, list[DigitalSequence]]]:
    """Grow a profile from the first protein that none has yet, as jackhmmer does."""
    builder, background = Builder(AMINO), Background(AMINO)
    pipeline = Pipeline(AMINO, background, incE=MAX_E_VALUE, incdomE=MAX_E_VALUE)
    while proteins:
        seed, block = proteins[0], DigitalSequenceBlock(AMINO, proteins)
        profile = builder.build(seed, background)[0]
        for _ in range(ROUNDS):
            pipeline.clear()
            hits = pipeline.search_hmm(profile, block)
            alignment = hits.to_msa(AMINO, digitize=True)
            alignment.name = seed.name
            profile = builder.build_msa(alignment, background)[0]
        found = {seed.name, *(hit.name for hit in hits.included)}
        yield profile, [own for own in proteins if own.name in found]
        proteins = [own for own in proteins if own.name not in found]


def are_initiators(profile: HMM, members: list[DigitalSequence]) -> bool:
    others = sum(bool(NOT_INITIATORS.search(own.description)) for own in members)
    return profile.M >= MIN_LENGTH and len(members) >= MIN_MEMBERS and others < len(members) / 5


def profile_text(profile: HMM) -> str:
    """Two decimals of each log-probability make the file a third of the size."""
    profile.creation_time = profile.command_line = None
    profile.write(file := io.BytesIO())
    head, body = file.getvalue().decode().split("\nHMM ")
    return head + "\nHMM " + re.sub(r" +(\d+\.\d+)", lambda own: f" {float(own[1]):.2f}", body)


def write(name: str, text: str) -> None:
    Path(__file__).with_name(name).write_bytes(gzip.compress(text.encode(), mtime=0))


for gene in ("dnaA", "repA"):
    source = io.BytesIO(zipfile.ZipFile(sys.argv[1]).read(f"dnaapler/db/{gene}.faa"))
    with SequenceFile(source, "fasta", digital=True, alphabet=AMINO) as file:
        whole = [own for own in file if "(Fragment)" not in own.description]
    kept = [family for family in families(whole) if are_initiators(*family)]
    write(f"{gene}.hmm.gz", "".join(profile_text(profile) for profile, _ in kept))
    write(
        f"{gene}.faa.gz",
        "".join(
            f">{own.name} {profile.name}\n{own.textize().sequence}\n"
            for profile, members in kept
            for own in members
        ),
    )
    for profile, members in kept:
        print(gene, profile.name, profile.M, len(members), members[0].description, sep="\t")
