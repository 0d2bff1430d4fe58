"""The sequence graph that the assemblers share."""
