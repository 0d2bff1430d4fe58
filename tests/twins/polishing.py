"""The kernels of polishing, slowly and simply."""

import math
from functools import cache

from spantig.base.dna import reverse_complement

CODES = b"ACTG"
QUALITY_EDGES = 0, 1, 4, 6, 8, 10, 13, 16, 20, 25, 30, 35, 40, 60
MAX_SLIP, BAND_SLACK = 6, 3


def chance_of_read(text, read, qualities, model):
    """The sum over every way in which a model with no motifs can turn the text into the read."""
    padded = b"NN" + text + b"NN"
    behind, ahead = (max(0, n * (len(text) - len(read))) + BAND_SLACK for n in (1, -1))

    def quality(at):
        return qualities[min(max(at, 0), len(read) - 1)]

    def bin_of(*places):
        return sum(edge <= min(map(quality, places)) for edge in QUALITY_EDGES) - 1

    def bin_around(start, end):
        chances = [10 ** (-quality(at) / 10) for at in range(start - 1, end + 1)]
        phred = -10 * math.log10(sum(chances) / len(chances))
        return sum(edge - 0.5 <= phred for edge in QUALITY_EDGES) - 1

    def context(row, length=1):
        five = padded[row : row + 3] + padded[row + 2 + length :][:2].ljust(2, b"N")
        return sum(CODES.find(base) % 4 * 4**n for n, base in enumerate(reversed(five)))

    def stretch(bases, at):
        same = bases[at : at + 1]
        return len(bases[:at].rstrip(same)), len(bases) - len(bases[at:].lstrip(same))

    def is_outside(row, column):
        return row > len(text) or column > len(read) or not -behind <= column - row <= ahead

    @cache
    def rest(row, column):
        if is_outside(row, column):
            return 0
        total = float((row, column) == (len(text), len(read)))
        if column < len(read):
            is_foreign = read[column] not in padded[row + 1 : row + 3]
            single = model.insertions[context(row), bin_of(column), 0]
            total += is_foreign * single * rest(row, column + 1)
            if is_foreign or stretch(read, column)[1] == column + 1:
                opens = model.gaps[0, bin_of(column, column + 1)] * (1 - model.insertion_extension)
                for size in range(2, len(read) - column + 1):
                    longer = model.insertion_extension ** (size - 2) / 4**size
                    total += opens * longer * rest(row, column + size)
        if row + 2 <= len(text) and text[row] != text[row + 1]:
            opens = model.gaps[1, bin_of(column - 1, column)] * (1 - model.deletion_extension)
            for size in range(2, len(text) - row + 1):
                total += opens * model.deletion_extension ** (size - 2) * rest(row + size, column)
        if row == len(text):
            return total
        start, end = stretch(text, row)
        return total + (slipped(row, end - row, column) if start == row else called(row, column))

    def slipped(row, length, column):
        matches = read[column : column + 1] == text[row : row + 1]
        first, last = stretch(read, column) if matches else (column, column)
        own, total = bin_around(first, last), 0
        for gained in range(-min(length, MAX_SLIP), min(last - column, MAX_SLIP) + 1):
            chance = model.lengths[CODES.find(text[row]), length, own, MAX_SLIP + gained]
            if length <= model.slip_factors.shape[1]:
                beside = context(row, length if length > 2 else 1)
                chance *= model.slip_factors[
                    beside, length - 1, own, 1 + (gained > 0) - (gained < 0)
                ]
            after = row + max(0, -gained), column + max(0, gained)
            total += chance * (rest if gained == -length else called)(*after)
        return total

    def called(row, column):
        if is_outside(row, column) or column == len(read):
            return 0
        chance = model.calls[context(row), bin_of(column), CODES.find(read[column])]
        return chance * rest(row + 1, column + 1)

    return rest(0, 0)


def exact_places(read, contigs, circular):
    """Each contig, start and strand at which a read stands base for base."""
    return {
        (number, start, strand)
        for number, (contig, is_circle) in enumerate(zip(contigs, circular, strict=True))
        for strand, text in enumerate([read, reverse_complement(read)])
        for start in range(len(contig))
        if (contig * (1 + 2 * is_circle)).startswith(text, start)
    }
