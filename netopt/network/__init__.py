"""The project: a tree of pipes, the catalogue, the criteria and the design flows."""
