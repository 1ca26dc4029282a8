"""EPANET's `.inp` files, in and out."""
