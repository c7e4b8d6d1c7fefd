"""Prizes, the raffle and championships."""
