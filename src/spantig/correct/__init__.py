"""From reads with errors to exact ones, and from contigs to their consensus."""
