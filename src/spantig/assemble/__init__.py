"""Assembly, and the verdict on it."""
