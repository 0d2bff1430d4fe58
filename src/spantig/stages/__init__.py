"""Each stage from input files to result files: what the command and the workflow both call."""
