"""Libraries of paired reads: reading and indexing them, and learning their inserts."""
