"""Telescoper (Bresler 2014, chapter 2): growing a seed by the mates of the reads on it."""
