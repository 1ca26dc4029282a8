"""The report of a search for routes."""
