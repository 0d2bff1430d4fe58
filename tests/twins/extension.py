"""The index of pairs, and the scores of an extension, from their definitions."""

import math
from collections import Counter
from itertools import combinations

from genomes import revcomp


def kmer_depths(reads, k):
    """Under both strands' spellings. A K-mer that is seen once counts as absent."""
    words = (read[at : at + k] for read in reads for at in range(len(read) - k + 1))
    counts = Counter(min(word, revcomp(word)) for word in words if "N" not in word)
    recurring = {word: count for word, count in counts.items() if count > 1}
    return Counter(recurring | {revcomp(word): count for word, count in recurring.items()})


def places(reads, text):
    return [
        (number, at, at + len(read), flipped)
        for number, read in enumerate(reads)
        if read
        for flipped, strand in enumerate((read, revcomp(read)))
        for at in range(len(text))
        if text.startswith(strand, at)
    ]


def emptiest_stretch(marks, total, ours=0.8, strays=0.05):
    """The best log-likelihood ratio of Poisson rates `strays` and `ours`, over all stretches."""
    edges = [0, *marks, total]
    return max(
        (ours - strays) * (edges[last] - edges[first])
        + (last - first - 1) * math.log(strays / ours)
        for first, last in combinations(range(len(edges)), 2)
    )


def mates_ending_in(pairs, known, added, shortest, longest):
    """Inward pairs with one read on the known sequence, and a mate that ends in what is added."""
    whole = known + added
    return sum(
        any(
            whole.endswith(revcomp(mate), 0, end)
            for end in range(start + shortest, start + longest + 1)
            if len(known) < end <= len(whole)
        )
        for pair in pairs
        for anchor, mate in (pair, pair[::-1])
        if (start := known.find(anchor)) >= 0
    )
