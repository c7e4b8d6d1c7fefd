"""Who gets into the desk, and what keeps two people, or two clicks, from acting twice."""
