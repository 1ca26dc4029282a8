"""From a project to its least-cost design."""
