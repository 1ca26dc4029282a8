"""The one table reader: from a file as people save it to typed columns."""
