"""Plain, slow versions of the fast algorithms, written from the definitions."""
