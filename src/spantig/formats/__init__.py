"""Reading and writing files, with a module for each format.

`sequences.py` is the one reader of genomes and reads, on top of `streams.py`, which undoes any
compression and encoding. `graphs.py` reads GFA and FASTG. `results.py` writes a stage's folder.
"""
