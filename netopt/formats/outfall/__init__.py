"""Outfall cases and earthquake records."""
