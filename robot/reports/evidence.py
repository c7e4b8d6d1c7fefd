"""Two logs' lines for one QSO, side by side, with whatever differs marked."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import islice
from typing import NamedTuple

from robot.judging.results import Finding, Line, Results
from robot.logs.model import Exchange
from robot.radio.call import station_of

_NEIGHBOURS = 4
_MOST_ABSENT = 3


class Cell(NamedTuple):
    text: str
    differs: bool = False


@dataclass(frozen=True, slots=True)
class Side:
    """One log's version, as it was logged."""

    line: Line
    when: tuple[Cell, ...]  # day, time, band and mode
    first: tuple[Cell, ...]  # the first station's call, report, serial and locator
    second: tuple[Cell, ...]


@dataclass(frozen=True, slots=True)
class Pair:
    ours: Side
    theirs: Side | None


@dataclass(frozen=True, slots=True)
class Evidence:
    pairs: list[Pair]
    witnesses: dict[str, list[Line]]  # by the station that sent no log


def evidence_for(results: Results, flag: Finding) -> Evidence:
    """The QSOs that turn on it come first."""
    lines = [results.lines[each] for each in dict.fromkeys((*flag.turning, *flag.lines))]
    return Evidence(list(pairs_of(results, lines)), witnesses_to(results, lines))


def witnesses_to(results: Results, lines: Iterable[Line]) -> dict[str, list[Line]]:
    """Of the first few stations in these lines that sent no log, and that someone else logged too."""
    absent = dict.fromkeys(x.worked for x in lines if x.partner_id is None)
    heard = (station for station in absent if len(results.witnesses.get(station, ())) > 1)
    return {station: witnesses_of(results, station) for station in islice(heard, _MOST_ABSENT)}


def pairs_of(results: Results, lines: Iterable[Line]) -> Iterator[Pair]:
    """A QSO is given once, even if both of its lines are named."""
    seen = set()
    for line in lines:
        if line.id not in seen:
            seen |= {line.id, line.partner_id}
            yield pair_of(results, line)


def pair_of(results: Results, line: Line) -> Pair:
    partner = results.partner_of(line)
    sent, received = _values(line, sent=True), _values(line, sent=False)
    if partner is None:
        return Pair(
            Side(line, _when(line, line, results), _cells(sent, sent), _cells(received, received)), None
        )
    heard, answered = _values(partner, sent=False), _values(partner, sent=True)
    return Pair(
        Side(line, _when(line, partner, results), _cells(sent, heard), _cells(received, answered)),
        Side(partner, _when(partner, line, results), _cells(heard, sent), _cells(answered, received)),
    )


def witnesses_of(results: Results, station: str) -> list[Line]:
    """What the other logs hold of a station that sent no log for the band, in order of time."""
    logs = (results.entries[witness] for witness in results.witnesses.get(station, ()))
    lines = [
        x for entry in logs for x in results.lines_of(entry) if x.worked == station and x.partner_id is None
    ]
    return sorted(lines, key=lambda line: line.time.timestamp() if line.time else 0)


def neighbours_of(results: Results, line: Line) -> list[Line]:
    """What the other station's log has around the time of a QSO that it lacks."""
    entry, time = results.entries.get(line.worked), line.time
    if entry is None or time is None or line.partner_id is not None:
        return []
    gaps = {x.id: abs(x.time - time) for x in results.lines_of(entry) if x.time and x.band is line.band}
    return [results.lines[each] for each in sorted(sorted(gaps, key=gaps.__getitem__)[:_NEIGHBOURS])]


def _values(line: Line, sent: bool) -> tuple[str, ...]:
    qso = line.qso
    call: str = (qso.own_call or line.station) if sent else qso.call or "?"
    exchange: Exchange = qso.sent if sent else qso.received
    serial = "" if exchange.serial is None else f"{exchange.serial:03d}"
    return call, exchange.report or "", serial, exchange.locator or ""


def _cells(ours: tuple[str, ...], theirs: tuple[str, ...]) -> tuple[Cell, ...]:
    """What a log leaves out contradicts nothing. Of a report, the tone is not compared."""
    call, report, serial, locator = theirs
    same = (
        station_of(ours[0]) == station_of(call),
        ours[1][:2] == report[:2],
        ours[2] == serial,
        ours[3] == locator,
    )
    cells = zip(ours, theirs, same, strict=True)
    return tuple(Cell(text, bool(other) and not alike) for text, other, alike in cells if text)


def _when(line: Line, other: Line, results: Results) -> tuple[Cell, ...]:
    ours, theirs = line.qso, other.qso
    tolerance = timedelta(minutes=results.rules.judging.time_tolerance)
    cells = []
    if ours.time:
        then = theirs.time or ours.time
        apart = abs(ours.time - then) > tolerance or (
            results.rules.in_period(ours.time) != results.rules.in_period(then)
        )
        cells += [
            Cell(f"{ours.time:%d/%m}", apart and ours.time.date() != then.date()),
            Cell(f"{ours.time:%H:%M}", apart and ours.time.time() != then.time()),
        ]
    cells += [Cell(ours.band or "?", ours.band != theirs.band), Cell(ours.mode or "")]
    return tuple(cell for cell in cells if cell.text)
