"""A project's files: the network table and its `.gen`."""
