"""Mistakes that run through a whole log. Each is found from the other logs, undone and noted."""
