"""Piper: the assemblies of a contig graph that fit the pairs, ranked by likelihood."""
