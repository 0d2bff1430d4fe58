"""Simulated data, with the truth beside it.

`reads.py` is the papers' read model, and `genome.py` the genome model of Lam, Khalak and Tse
(2014). `run.py` simulates a sequencing run of a real sample, `pairs.py` paired reads, and
`meiosis.py` and `draft.py` a cross.
"""
