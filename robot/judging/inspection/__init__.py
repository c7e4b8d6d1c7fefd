"""What one log shows by itself."""
