"""A raffle that anyone can redo: the lowest SHA-256 of `SEED:CALL` wins."""

from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256

from robot.judging.results import Results, Status


@dataclass(frozen=True, slots=True)
class Ticket:
    digest: str
    station: str


@dataclass(frozen=True, slots=True)
class Draw:
    made: datetime
    seed: str
    stations: tuple[str, ...]  # eligible when it was drawn
    winner_count: int
    reason: str | None = None  # why it was drawn again

    @property
    def tickets(self) -> list[Ticket]:
        """Every eligible station, in winning order."""
        tickets = (Ticket(sha256(f"{self.seed}:{s}".encode()).hexdigest(), s) for s in self.stations)
        return sorted(tickets, key=lambda ticket: ticket.digest)

    @property
    def winners(self) -> list[str]:
        return [ticket.station for ticket in self.tickets[: self.winner_count]]


def eligible(results: Results) -> tuple[str, ...]:
    raffle = results.rules.raffle
    if raffle is None:
        return ()
    prized = {winner.station for prizes in results.prizes for winner in prizes.winners}
    return tuple(
        entry.station
        for entry in results.entries.values()
        if entry.status is Status.CLASSIFIED
        and entry.checked.total.qsos >= raffle.min_qsos
        and (raffle.prize_winners or entry.station not in prized)
    )
