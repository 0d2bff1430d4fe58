"""The experiments of the papers behind spantig, and their tables beside the published ones."""
