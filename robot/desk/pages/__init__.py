"""One module for each group of pages. routes.py says who may use each."""
