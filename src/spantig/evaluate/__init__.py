"""Measures of an assembly against a reference."""
