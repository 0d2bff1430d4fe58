"""The depth and read length that a genome needs, from its repeats.

`feasibility.py` has the curves of Bresler, Bresler and Tse (2013): `lower_bound.py` is their
Theorem 1, and `failure_modes.py` each algorithm's conditions. `noise.py` adds the read errors of
Lam, Khalak and Tse (2014). `real_run.py` is the curve of a real run, with `covering.py` for
its gaps and `families.py` for its repeats. `size_only.py` needs no genome. `thresholds.py` has the
tuned values.
"""
