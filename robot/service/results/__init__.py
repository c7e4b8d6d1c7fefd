"""Score, publish, draw the raffle and keep the site."""
