"""Simulated runs that test the plan, as in Figure 9 of Bresler, Bresler and Tse (2013).

`points.py` chooses the depths, `trial.py` and `noisy_trial.py` run one trial, and `tally.py` gives
rates of success.
"""
