"""Piper (Bresler 2014, chapter 3): a contig graph's assemblies that fit the pairs, ranked.

`piper.py` reads as the algorithm on one tangle: pathlets, the integer program, and rescoring.
`assembly.py` runs it on each tangle and joins the answers. `thresholds.py` has the tuned values.
"""
