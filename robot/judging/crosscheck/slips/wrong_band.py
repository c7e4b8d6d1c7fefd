"""A log filed under the wrong band."""

from collections.abc import Callable, Sequence

from robot.judging.results import Finding, Line
from robot.judging.table import BandLog, Table, minutes_apart
from robot.radio.band import Band
from robot.rules.model import Rules

_SURELY_RIGHT = 4  # partners who have the QSO on the stated band
_SAME_MOMENT = 2  # minutes, where there is only the time to go by
_NEAR = 10  # minutes, where the serials agree too
_LOW_SERIAL = 3  # such numbers recur on every band

Match = Callable[[Line, Line], bool]


def mend_bands(table: Table, rules: Rules) -> None:
    moves = [(sheet, band) for sheet in table.all_sheets() if (band := _true_band(sheet, table, rules))]
    for sheet, band in moves:
        facts = {"file": sheet.filed.log.file, "stated": sheet.band, "band": band}
        table.notes.append(Finding(sheet.station, "band-corrected", facts))
        sheet.band = band
        for line in sheet.lines:
            line.band = band
        table.index(sheet.station)


def _true_band(sheet: BandLog, table: Table, rules: Rules) -> Band | None:
    if sheet.band is None:
        return None
    enough = _SURELY_RIGHT + len(sheet.lines) // (50 if rules.exchange.serial else 10)
    here: set[str] = set()
    for line in sheet.lines:
        if any(_same_qso(line, theirs) for theirs in _their_lines(line, sheet.band, table)):
            here.add(line.worked)
            if len(here) >= enough:
                return None
    if not here and (band := _resent_as(sheet, table, rules)):
        return band
    # Two matching serials prove a QSO; a matching time only suggests it.
    needed = 2 if rules.exchange.serial else rules.judging.slip_min_qsos
    by_serials = _partners(sheet, sheet.band, _same_high_serials, table)  # its clock may be wrong too
    for match, against in (
        (_same_qso, by_serials // 2 - 1),
        (_same_high_serials, 2 * by_serials),
    ):
        others = {
            band: _partners(sheet, band, match, table) for band in sorted(table.logged.keys() - {sheet.band})
        }
        best = max(others, key=others.__getitem__, default=None)
        if best and others[best] >= needed and others[best] > max(against, 2 * len(here)):
            return best
    return None


def _partners(sheet: BandLog, band: Band, match: Match, table: Table) -> int:
    """How many have one of the sheet's QSOs on this band, which none of the station's other logs explains."""
    return len(
        {
            line.worked
            for line in sheet.lines
            for theirs in _their_lines(line, band, table)
            if match(line, theirs) and (band is sheet.band or not _explained(theirs, band, table))
        }
    )


def _resent_as(sheet: BandLog, table: Table, rules: Rules) -> Band | None:
    """The entrant noticed, and sent the same QSOs again under the right band. They must not count twice."""
    ours = {(line.worked, line.time, line.sent, line.received) for line in sheet.lines}
    for other in table.sheets[sheet.station]:
        if other.band and other.band is not sheet.band and other.filed is not sheet.filed:
            same = sum((line.worked, line.time, line.sent, line.received) in ours for line in other.lines)
            twins = same >= max(rules.judging.slip_min_qsos, 0.8 * len(sheet.lines))
            if twins and _partners(other, other.band, _same_qso, table):
                return other.band
    return None


def _their_lines(line: Line, band: Band, table: Table) -> Sequence[Line]:
    return table.contacts(line.worked, band, line.station)[:5] if line.worked != line.station else ()


def _explained(theirs: Line, band: Band, table: Table) -> bool:
    """Stations often move up a band together, so the log for that band may have this QSO too."""
    return any(
        bool(_serials(theirs) & _serials(ours)) if _has_serials(theirs, ours) else _same_qso(theirs, ours)
        for ours in _their_lines(theirs, band, table)
    )


def _serials(line: Line) -> set[int | None]:
    return {line.sent.serial, line.received.serial}  # whichever column they are in


def _has_serials(one: Line, other: Line) -> bool:
    return None not in _serials(one) | _serials(other)


def _same_qso(one: Line, other: Line) -> bool:
    if _has_serials(one, other):
        return _serials(one) == _serials(other) and minutes_apart(one, other) <= _NEAR
    return minutes_apart(one, other) <= _SAME_MOMENT


def _same_high_serials(one: Line, other: Line) -> bool:
    return _serials(one) == _serials(other) and max(serial or 0 for serial in _serials(one)) > _LOW_SERIAL
