"""Find the station or the QSO that the jury names."""

from robot.errors import NotFoundError
from robot.judging.results import Entry, Line, Results
from robot.radio.band import Band
from robot.radio.call import station_of


def entry_of(results: Results, call: str) -> Entry:
    station = station_of(call.strip().upper())
    if station not in results.entries:
        raise NotFoundError("jury.no-entry", station=station)
    return results.entries[station]


def lines_meant(
    results: Results, entry: Entry, qso: str, band: Band | None, number: int | None = None
) -> list[Line]:
    """`qso` is a call as logged, or a line number."""
    lines = [
        line
        for line in results.lines_of(entry)
        if (str(line.qso.line) == qso or line.worked == station_of(qso.upper()))
        and band in (None, line.band)
        and number in (None, line.qso.line)
    ]
    if not lines:
        raise NotFoundError("jury.no-qso", call=entry.call, station=entry.station)
    return lines
