"""Settle what each station really sent, and when and where.

Its log is one witness to that. Its partners, its own sequence and its other lines are others. `testimony.py`
finds the runs of lines on which they outweigh the log, `corrections.py` holds what no correction may do, and
each field has a file that says what its witnesses are.
"""
