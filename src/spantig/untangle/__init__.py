"""Growing the ends of contigs through repeats, with the reads of their own copy alone."""
