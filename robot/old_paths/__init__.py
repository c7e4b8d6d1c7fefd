"""Names of earlier releases keep working. `table.py` says where each went."""
