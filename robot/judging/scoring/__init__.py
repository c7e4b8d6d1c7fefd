"""Points, scores and rankings."""
