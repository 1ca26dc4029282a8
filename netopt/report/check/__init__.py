"""The report of a design in service."""
