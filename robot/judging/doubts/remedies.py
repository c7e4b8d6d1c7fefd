"""The decisions that would settle a doubt."""

from collections.abc import Iterable
from itertools import islice

from robot.judging.decisions import Action
from robot.judging.results import COUNTING, Line, Remedy

_MOST = 8


def reversing(lines: Iterable[Line]) -> tuple[Remedy, ...]:
    """Remove each that counts, and reinstate each that does not."""
    return tuple(
        Remedy(
            Action.REMOVE if line.verdict in COUNTING else Action.REINSTATE,
            line.station,
            line.qso.call or str(line.qso.line),
            line.band,
            line.qso.line,
        )
        for line in islice(lines, _MOST)
    )


def ids(lines: Iterable[Line]) -> tuple[int, ...]:
    return tuple(line.id for line in lines)
