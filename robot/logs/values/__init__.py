"""A log's words to their values, whatever the format."""
