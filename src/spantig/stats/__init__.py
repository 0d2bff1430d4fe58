"""Likelihoods of read counts, medians, and statistics of lengths."""
