"""Points that rest on a station's own word. They count as the rules say, and the jury is shown the facts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from heapq import nsmallest
from math import comb

from robot.judging.crosscheck.absent import logs_with
from robot.judging.crosscheck.rebuilding import Rebuilding, is_out_of_line
from robot.judging.doubts.remedies import ids, reversing
from robot.judging.results import Entry, Finding, Line, Status, Verdict
from robot.judging.table import Table
from robot.logs.problem import Facts
from robot.radio.band import Band
from robot.radio.locator import distance_km

_NEIGHBOURS = 6
_LEAST_QSOS = 3
_LEAST_SHARE = 0.2  # of its points
_CHANCE = 0.01  # of so many, at the rate of its neighbours
_LONG_LOG = 50
_SHARED = 4  # stations that the same two logs have, and no other


@dataclass(frozen=True, slots=True)
class _Support:
    lonely: list[Line]  # with stations that no independent log has on that band
    qsos: int
    friend: str | None  # the one other log that has most of them


def unsupported_points(table: Table, entries: Mapping[str, Entry]) -> Iterator[Finding]:
    support = _support(table, entries)
    for station, own in support.items():
        entry, points = entries[station], sum(line.points for line in own.lonely)
        total = sum(line.points for line in table.lines_of(station)) if own.lonely else 0
        if (
            entry.status is not Status.CLASSIFIED
            or len(own.lonely) < _LEAST_QSOS
            or points < _LEAST_SHARE * total
        ):
            continue
        peers = [support[each] for each in _neighbours(entry, own, entries, support)]
        lonely, qsos = sum(len(peer.lonely) for peer in peers), sum(peer.qsos for peer in peers)
        # Some stations hear further than others, so the best placed of its neighbours sets the mark.
        rate = max([(lonely + 1) / (qsos + 2), *(len(p.lonely) / p.qsos for p in peers if len(p.lonely) > 1)])
        if len(peers) >= 2 and _chance(len(own.lonely), own.qsos, rate) < _CHANCE:
            facts: Facts = {
                "count": len(own.lonely),
                "qsos": own.qsos,
                "share": round(100 * points / total),
                "usual": round(100 * lonely / qsos),
                "friend": own.friend,
            }
            lines = own.lonely
            yield Finding(station, "unsupported-points", facts, ids(lines), ids(lines), reversing(lines))


def _support(table: Table, entries: Mapping[str, Entry]) -> dict[str, _Support]:
    alone: dict[str, list[Line]] = defaultdict(list)
    shared: dict[tuple[str, str], list[Line]] = defaultdict(list)
    for claims in table.claims.values():
        by_band: dict[Band | None, list[Line]] = defaultdict(list)
        for claim in claims:
            by_band[claim.band].append(claim)
        for lines in by_band.values():
            logs = logs_with(lines[:8])
            for line in lines if len(logs) <= 2 else ():
                if line.verdict is Verdict.NO_LOG and line.points:
                    others = logs - {line.station}
                    (shared[line.station, min(others)] if others else alone[line.station]).append(line)
    friends: dict[str, str] = {}
    for (station, other), lines in sorted(shared.items(), key=lambda item: len(item[1])):
        if len(lines) >= _SHARED:
            friends[station] = other
    return {
        station: _Support(
            sorted(
                [*alone[station], *shared.get((station, friends.get(station, "")), ())],
                key=lambda line: -line.points,
            ),
            entry.checked.total.qsos,
            friends.get(station),
        )
        for station, entry in entries.items()
        if entry.checked.total.qsos
    }


def _neighbours(
    entry: Entry, own: _Support, entries: Mapping[str, Entry], support: Mapping[str, _Support]
) -> list[str]:
    def distance(station: str) -> tuple[float, str]:
        here, there = entry.locator, entries[station].locator
        return distance_km(here, there) if here and there else float("inf"), station

    others = (
        s
        for s in support
        if s not in (entry.station, own.friend) and 4 * support[s].qsos >= own.qsos - len(own.lonely)
    )
    return nsmallest(_NEIGHBOURS, others, key=distance)


def _chance(least: int, tries: int, rate: float) -> float:
    """Of at least so many. A long log is scaled down: its QSOs are far from independent."""
    if tries > _LONG_LOG:
        least, tries = least * _LONG_LOG // tries, _LONG_LOG
    return sum(comb(tries, n) * rate**n * (1 - rate) ** (tries - n) for n in range(least, tries + 1))


def serials_out_of_order(found: Rebuilding) -> Iterator[Finding]:
    for station, lines in found.out_of_order.items():
        counting = sorted(
            (line for line in lines if line.verdict is Verdict.NO_LOG), key=lambda line: -line.points
        )
        if counting and is_out_of_line(station, found):
            facts: Facts = {"count": len(lines), "of": found.compared[station]}
            yield Finding(
                station, "serials-out-of-order", facts, ids(counting), ids(counting), reversing(counting)
            )
