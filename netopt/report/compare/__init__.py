"""The reports that compare designs and routes."""
