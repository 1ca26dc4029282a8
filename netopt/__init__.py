"""Least-cost design of branched irrigation networks."""
