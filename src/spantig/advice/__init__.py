"""What would finish an assembly, judged from its own reads and contigs (docs/planning.md).

`gaps.py` and `repeats.py` weigh what stands in the way, `depth.py` learns the depth that they need,
and `advising.py` finds the amount of reads and the words. `thresholds.py` has the tuned values.
"""
