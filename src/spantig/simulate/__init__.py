"""Simulated data, with the truth beside it."""
