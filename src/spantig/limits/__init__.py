"""What reads a genome needs."""
