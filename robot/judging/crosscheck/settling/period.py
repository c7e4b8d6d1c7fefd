"""The time of one line that falls outside the period, where the logs' own sequences tell more."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import cache
from operator import attrgetter

from robot.judging.crosscheck.series import SCATTER, SLACK
from robot.judging.crosscheck.settling.clock import minutes_ahead, shift, whole_hours
from robot.judging.crosscheck.settling.corrections import Corrections
from robot.judging.results import Line
from robot.judging.table import BandLog, place_of, whole_minutes
from robot.memo import memo

_DAY = 24 * 60
_NOTICEABLE = 4  # minutes
Bracket = tuple[datetime | None, datetime | None]


def settle_stray_times(corrections: Corrections) -> None:
    table, strays = corrections.table, _Strays(corrections)
    found = [line for line in table.lines if not strays.inside(line.time) and line.time]
    # In each log's order, so that a line that is settled bears witness for the next.
    for line in sorted(found, key=lambda line: (line.station, line.sent.serial or 0, line.id)):
        if line.time == line.qso.time:
            strays.settle(line)


class _Strays:
    def __init__(self, corrections: Corrections) -> None:
        self._corrections, self._table = corrections, corrections.table
        self._tolerance = max(corrections.rules.judging.time_tolerance, SCATTER)
        self._numbered, self._timed = cache(BandLog.as_numbered), cache(self._as_timed)
        self.inside = memo(self._is_inside)

    def _is_inside(self, time: datetime | None) -> bool:
        return time is not None and self._corrections.rules.in_period(time)

    def settle(self, line: Line) -> None:
        theirs = self._table.partner_of(line)
        if theirs and self.inside(theirs.time):
            gap = minutes_ahead(line, self._table)
            if gap and self._partner_is_right(line, theirs, gap):
                hours = whole_hours(gap)
                shift([line], hours if hours and self.inside(_less(line, hours)) else gap, self._corrections)
            return
        for minutes in self._own_offsets(line):
            # Two lines that agree are moved only together, where each log shows the same slip.
            if theirs is None or minutes in self._own_offsets(theirs):
                shift(filter(None, (line, theirs)), minutes, self._corrections)
                return

    def _partner_is_right(self, line: Line, theirs: Line, gap: int) -> bool:
        their = self._bracket(theirs, confirmed=True)
        if not _within(theirs.time, their):
            return False
        own, hours = self._bracket(line), whole_hours(gap)
        if hours and hours % _DAY == 0:
            return True
        if _within(theirs.time, own) and not (_within(line.time, own) and _within(line.time, their)):
            return True
        others = self._clock_around(line)
        # Its clock is off the same way against other partners, though it may drift.
        alike = any(other * gap > 0 and abs(other) >= max(_NOTICEABLE, abs(gap) / 3) for other in others)
        return alike or bool(hours and not others)

    def _own_offsets(self, line: Line) -> Iterator[int]:
        """The slips that would put it inside the period: one that its place shows, or its neighbours'."""
        if line.time is None or line.time != line.qso.time:
            return
        offsets = []
        if any(sheet.apart for sheet in self._table.sheets[line.station]):
            offsets += [
                whole_hours(gap) or gap for gap in self._clock_around(line) if abs(gap) > self._tolerance
            ]
        before, after = bracket = self._bracket(line)
        if before and not _within(line.time, bracket):
            late = (
                (line.time - before + SLACK) // timedelta(hours=1) * 60
            )  # the shift that puts it just after
            fitting = (
                (late // _DAY * _DAY, late) if after else (-_DAY,)
            )  # the last lines: no new date at midnight
            offsets += [minutes for minutes in fitting if _within(_less(line, minutes), bracket)]
        yield from (minutes for minutes in offsets if self.inside(_less(line, minutes)))

    def _clock_around(self, line: Line) -> list[int]:
        """How far ahead its clock was at the nearest QSOs with other partners, in its file and overall."""
        table, partner = self._table, self._table.partner_of(line)

        def witnessed(each: Line) -> bool:
            theirs = table.partner_of(each)
            other = theirs is not None and not (partner and theirs.station == partner.station)
            return (
                other
                and theirs is not None
                and self.inside(theirs.time)
                and minutes_ahead(each, table) is not None
            )

        nearest = list(_around(line, self._numbered(table.sheet_of(line)), witnessed))
        if len(table.sheets[line.station]) > 1:
            nearest += _around(line, self._timed(line.station), witnessed)
        pairs = ((each, table.partner_of(each)) for each in nearest if each)
        return [
            whole_minutes(ours.qso.time, theirs.time)
            for ours, theirs in pairs
            if ours.qso.time and theirs and theirs.time
        ]

    def _as_timed(self, station: str) -> list[Line]:
        return sorted([x for x in self._table.lines_of(station) if x.qso.time], key=attrgetter("qso.time"))

    def _bracket(self, line: Line, *, confirmed: bool = False) -> Bracket:
        """The times of the nearest lines before and after it that are inside the period."""

        def sound(each: Line) -> bool:
            gap = minutes_ahead(each, self._table)
            return (not confirmed if gap is None else abs(gap) <= SCATTER) and self.inside(each.time)

        before, after = _around(line, self._numbered(self._table.sheet_of(line)), sound)
        return before.time if before else None, after.time if after else None


def _around(line: Line, lines: list[Line], fit: Callable[[Line], bool]) -> tuple[Line | None, Line | None]:
    place = place_of(line, lines)
    return next(filter(fit, reversed(lines[:place])), None), next(filter(fit, lines[place + 1 :]), None)


def _less(line: Line, minutes: int) -> datetime:
    assert line.time is not None
    return line.time - timedelta(minutes=minutes)


def _within(time: datetime | None, bracket: Bracket) -> bool:
    before, after = bracket
    return (
        time is not None and (not before or before - SLACK <= time) and (not after or time <= after + SLACK)
    )
