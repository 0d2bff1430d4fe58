"""Greedy, on strings: Algorithm 2 of Bresler, Bresler and Tse (2013), for one strand."""


def overlap(left, right):
    return next(
        n for n in range(min(len(left), len(right)) - 1, -1, -1) if left.endswith(right[:n])
    )


def outermost(reads):
    return [read for read in set(reads) if not any(read in other != read for other in reads)]


def tours(reads, least):
    """The merged strings, with a cycle gone round twice; or None if ties leave the outcome open."""
    reads = outermost(reads)
    overlaps = [(overlap(a, b), a, b) for a in reads for b in reads]
    following = {}
    for size in range(max(overlaps)[0], least - 1, -1):
        free = [
            (a, b)
            for n, a, b in overlaps
            if n == size and a not in following and b not in following.values()
        ]
        if any(len(set(side)) < len(free) for side in zip(*free, strict=True)):
            return None
        following.update(free)

    def spell(read):
        text = read
        for _ in range(2 * len(reads)):
            if read not in following:
                break
            text += following[read][overlap(read, following[read]) :]
            read = following[read]
        return text

    return [spell(read) for read in reads]
