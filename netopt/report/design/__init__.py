"""The report of a network's design, and of further studies of it."""
