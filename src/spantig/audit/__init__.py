"""Anyone's assembly against its reads. `auditing.py` reads as the method in docs/audit.md."""
