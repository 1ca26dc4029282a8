"""Designs made earlier, by the old program or by netopt."""
