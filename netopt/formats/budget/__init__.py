"""Climate and crop files."""
