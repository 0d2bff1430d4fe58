"""From reads to contigs and a verdict. `choice.py` is the entry, and picks one of three levels.

- `algorithms.py`: Greedy, DeBruijn, SimpleBridging and MultiBridging (Bresler et al. 2013).
- `noisy.py`: the same on corrected reads, and X-phased MultiBridging (Lam et al. 2014).
- `real_sample.py`: those, between the screening of a real run and the closing check.
"""
