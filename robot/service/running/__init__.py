"""The tick and its scheduler, troubles and backups."""
