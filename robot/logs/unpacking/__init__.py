"""From a file's bytes to the text of each log in it."""
