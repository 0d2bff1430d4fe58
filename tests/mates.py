"""Making libraries of pairs for the tests, without the code under test."""

from spantig import PairLibrary

from genomes import revcomp


def draw_pairs(
    random, molecules, insert, sd, coverage=30, length=75, errors=0.0, outward=False, circular=False
):
    pairs = []
    for molecule in [molecules] if isinstance(molecules, str) else molecules:
        for _ in range(round(coverage * len(molecule) / length / 2)):
            size = max(length, round(random.gauss(insert, sd)))
            start = random.randrange(len(molecule))
            fragment = (molecule * (1 + circular))[start : start + size]
            if len(fragment) < size:
                continue
            reads = [fragment[:length], revcomp(fragment[-length:])]
            random.shuffle(reads)
            pairs.append([garble(random, revcomp(r) if outward else r, errors) for r in reads])
    return pairs


def garble(random, text, rate):
    """With substitutions."""
    at = -1
    while rate and (at := at + 1 + int(random.expovariate(rate))) < len(text):
        text = substitute(text, at, random.randint(1, 3))
    return text


def substitute(text, at, turn=1):
    return text[:at] + "ACGT"[("ACGT".index(text[at]) + turn) % 4] + text[at + 1 :]


def write_library(stem, pairs, interleaved=False, **overrides):
    def record(number, mate):
        read = pairs[number][mate]
        return f"@p{number}/{mate + 1}\n{read}\n+\n{'5' * len(read)}\n"

    paths = []
    for mates in [(0, 1)] if interleaved else [(0,), (1,)]:
        paths.append(stem.with_name(f"{stem.name}_{mates[0] + 1}.fq"))
        paths[-1].write_text("".join(record(n, m) for n in range(len(pairs)) for m in mates))
    return PairLibrary(*paths, **overrides)
