"""The time of one line that falls outside the period, where the logs' own sequences tell more."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice
from operator import attrgetter

from robot.judging.crosscheck.settling.clock import SCATTER, minutes_ahead, shift, whole_hours
from robot.judging.crosscheck.settling.corrections import Corrections
from robot.judging.results import Line

_DAY = 24 * 60
_NOTICEABLE = 4  # minutes
_SLACK = timedelta(minutes=SCATTER)
Bracket = tuple[datetime | None, datetime | None]


def settle_stray_times(corrections: Corrections) -> None:
    table, rules = corrections.table, corrections.rules
    outside = {time for time in {line.time for line in table.lines} if time and not rules.in_period(time)}
    strays = [line for line in table.lines if line.time in outside]
    for sheet in dict.fromkeys(map(table.sheet_of, strays)):
        # In the log's order, so that a line that is settled bears witness for the next.
        for line in sheet.as_numbered():
            if line.time in outside and line.time == line.qso.time:
                _settle(line, corrections)


def _settle(line: Line, corrections: Corrections) -> None:
    in_period, theirs = corrections.rules.in_period, corrections.table.partner_of(line)
    if theirs and theirs.time and in_period(theirs.time):
        gap = minutes_ahead(line, corrections.table)
        if gap and _partner_is_right(line, theirs, gap, corrections):
            hours = whole_hours(gap)
            shift([line], hours if hours and in_period(_less(line, hours)) else gap, corrections)
        return
    for minutes in _own_offsets(line, corrections):
        # Two lines that agree are moved only together, where each log shows the same slip.
        if theirs is None or minutes in _own_offsets(theirs, corrections):
            shift(filter(None, (line, theirs)), minutes, corrections)
            return


def _less(line: Line, minutes: int) -> datetime:
    assert line.time is not None
    return line.time - timedelta(minutes=minutes)


def _partner_is_right(line: Line, theirs: Line, gap: int, corrections: Corrections) -> bool:
    hours = whole_hours(gap)
    own, their = _bracket(line, corrections), _bracket(theirs, corrections, confirmed=True)
    if not _within(theirs.time, their):
        return False
    others = _clock_around(line, corrections)
    if hours and (hours % _DAY == 0 or not others):
        return True
    # Its clock is off the same way against other partners, though it may drift.
    if any(other * gap > 0 and abs(other) >= max(_NOTICEABLE, abs(gap) / 3) for other in others):
        return True
    return _within(theirs.time, own) and not (_within(line.time, own) and _within(line.time, their))


def _clock_around(line: Line, corrections: Corrections) -> list[int]:
    """How far ahead its clock was at the nearest QSOs with other partners: in its file, and on any band."""
    table, in_period = corrections.table, corrections.rules.in_period
    partner = table.partner_of(line)

    def gap_at(each: Line) -> int | None:
        theirs = table.partner_of(each)
        if (
            theirs
            and theirs.time
            and in_period(theirs.time)
            and not (partner and theirs.station == partner.station)
        ):
            return _logged_gap(each, corrections)
        return None

    timed = [each for each in table.lines_of(line.station) if each.qso.time]
    gaps: list[int] = []
    for lines in (table.sheet_of(line).as_numbered(), sorted(timed, key=attrgetter("qso.time"))):
        place = lines.index(line)
        for side in (reversed(lines[:place]), lines[place + 1 :]):
            gaps += islice((gap for each in side if (gap := gap_at(each)) is not None), 1)
    return gaps


def _logged_gap(line: Line, corrections: Corrections) -> int | None:
    gap = minutes_ahead(line, corrections.table)
    if gap is None or line.time is None or line.qso.time is None:
        return None
    return gap + (line.qso.time - line.time) // timedelta(minutes=1)


def _own_offsets(line: Line, corrections: Corrections) -> Iterator[int]:
    """The slips that would put it inside the period: its neighbours', or one that its place shows."""
    if line.time is None or line.time != line.qso.time:
        return
    before, after = bracket = _bracket(line, corrections)
    tolerance = max(corrections.rules.judging.time_tolerance, SCATTER)
    offsets = [whole_hours(gap) or gap for gap in _clock_around(line, corrections) if abs(gap) > tolerance]
    if before and not _within(line.time, bracket):
        late = (line.time - before + _SLACK) // timedelta(hours=1) * 60  # the shift that puts it just after
        fitting = (
            (late // _DAY * _DAY, late) if after else (-_DAY,)
        )  # the last lines: no new date at midnight
        offsets += [minutes for minutes in fitting if _within(_less(line, minutes), bracket)]
    yield from (minutes for minutes in offsets if corrections.rules.in_period(_less(line, minutes)))


def _bracket(line: Line, corrections: Corrections, *, confirmed: bool = False) -> Bracket:
    """The times of the nearest lines before and after it that are inside the period."""
    table = corrections.table

    def sound(each: Line) -> bool:
        gap = minutes_ahead(each, table)
        agrees = not confirmed if gap is None else abs(gap) <= SCATTER
        return agrees and each.time is not None and corrections.rules.in_period(each.time)

    lines = table.sheet_of(line).as_numbered()
    place = lines.index(line)
    before, after = (
        next(filter(sound, side), None) for side in (reversed(lines[:place]), lines[place + 1 :])
    )
    return before.time if before else None, after.time if after else None


def _within(time: datetime | None, bracket: Bracket) -> bool:
    before, after = bracket
    return (
        time is not None and (not before or before - _SLACK <= time) and (not after or time <= after + _SLACK)
    )
