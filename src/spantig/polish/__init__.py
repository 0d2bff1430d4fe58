"""Consensus by likelihood, under a model of errors that the reads themselves teach."""
