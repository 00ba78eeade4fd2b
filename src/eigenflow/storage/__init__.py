"""Results out: saved files and CSV."""
