"""What the jury should look at."""
