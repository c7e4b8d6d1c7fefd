"""ADIF: what a logbook program exports."""
