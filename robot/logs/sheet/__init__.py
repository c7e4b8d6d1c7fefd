"""CSV and Excel sheets: how a paper log gets typed in."""
