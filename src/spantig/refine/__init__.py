"""CAST (Xie 2019, chapter 3): repairing a draft from the reads of a cross.

`cross.py` goes from allele counts to markers and genotypes. `cast.py` then reads as the algorithm:
split, scaffold and merge. `thresholds.py` has the tuned values.
"""
