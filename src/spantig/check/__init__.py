"""The closing check: map all reads to an assembly, and find what it does not explain."""
