"""The options of each command, declared once, and their checks."""
