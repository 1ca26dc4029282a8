"""The report of a water budget."""
