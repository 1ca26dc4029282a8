"""Choosing the routes: the search for the tree whose sized cost is least."""
