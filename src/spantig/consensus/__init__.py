"""From the tile graph to a draft of its unitigs, and from contigs to their consensus."""
