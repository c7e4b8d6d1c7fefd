"""Whether something happens more often in one log than chance explains."""

from math import comb

_LONG_LOG = 50


def chance(least: int, tries: int, rate: float) -> float:
    """Of at least so many. A long log is scaled down: its QSOs are far from independent."""
    if tries > _LONG_LOG:
        least, tries = least * _LONG_LOG // tries, _LONG_LOG
    return sum(comb(tries, n) * rate**n * (1 - rate) ** (tries - n) for n in range(least, tries + 1))
