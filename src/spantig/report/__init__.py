"""Figures and the HTML page, drawn from the stages' output files."""
