"""The papers' experiments that no stage does."""
