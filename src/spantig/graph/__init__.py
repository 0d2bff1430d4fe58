"""The condensed de Bruijn graph that the assemblers share (Bresler, Bresler and Tse 2013).

`kmer_graph.py` builds it and chooses K, and `layout.py` gives its nodes and edges as arrays. The
algorithms that resolve its repeats are in `spantig.assemble.algorithms`.
"""
