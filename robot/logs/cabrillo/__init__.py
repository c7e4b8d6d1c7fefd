"""Cabrillo, read and written."""
