"""Metrics of an assembly: against a reference, or by the likelihood of paired reads.

`pdr.py` is Pairwise Distance Reconstruction (Xie 2019, chapter 2), and `losses.py` finds where it
is lost. `gage.py`, `nucmer.py` and `ends.py` have the metrics of Bresler (2014), `quast.py` reads
QUAST's, and `likelihood.py` has CGAL's. `thresholds.py` has the tuned values.
"""
