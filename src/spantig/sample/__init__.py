"""From reads as a lab makes them to the reads of a genome: screening and thinning."""
