"""Figures and the HTML page, drawn from the stages' output files.

`findings.py` gathers a sample's results, and `page.py` fills `templates/` with them. Most other
modules draw one kind of figure, in the style of `figures.py`.
"""
