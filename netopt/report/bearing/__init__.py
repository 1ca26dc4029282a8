"""The report of a borehole's bearing capacity."""
