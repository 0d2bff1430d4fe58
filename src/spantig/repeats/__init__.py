"""The repeats of a genome that bound the read length.

`exact.py` has the repeat statistics of Bresler, Bresler and Tse (2013, section 2.2), and
`flanked.py` the flanked repeats of Lam, Khalak and Tse (2014, Algorithm 6). `thresholds.py` has
the tuned values.
"""
