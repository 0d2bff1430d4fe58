"""Mapping a reference to an assembly, block by block, as PDR needs (Xie 2019, section 2.2.3).

`placement.py` reads as the method. `overlaps.py` aligns the ends of two contigs for CAST, and
`thresholds.py` has the tuned values.
"""
