"""The experiments of the papers behind spantig, and their tables beside the published ones.

`jobs` plans what the workflow runs, `experiments` does what no stage does, and `tables` turns the
results into each paper's tables and figures. The papers' algorithms are in the other packages.
"""
