"""Each stage's options, declared once.

The command line and the Snakefile read this package, so it imports neither NumPy nor the core.
"""
