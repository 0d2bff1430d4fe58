def wrong_bases(draft, findings):
    return []


def corrected(draft, contigs, bridges):
    return contigs
