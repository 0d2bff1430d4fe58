"""The depth and read length that a genome needs, from its repeats."""
