"""The repeats of a genome that bound the read length: exact, and flanked."""
