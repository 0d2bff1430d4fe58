"""What to run for each paper, as samples that no sheet names and tasks of their own.

The Snakefile imports this, so it may not import the compiled core.
"""
