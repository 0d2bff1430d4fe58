"""X-phasing (Lam, Khalak and Tse 2014): telling the copies of a repeat apart by their bases."""
