"""A clock that is minutes, hours or days off."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby
from statistics import median_low

from robot.judging.results import Finding, Line
from robot.judging.table import BandLog, Table
from robot.logs.problem import Facts
from robot.rules.model import Rules

_SAMPLE = 20
_SCATTER = 5  # minutes by which two careful operators' times differ


@dataclass(frozen=True, slots=True)
class _Clock:
    """Lines that were timed by the same clock: one file's, or all of a station's."""

    station: str
    lines: list[Line]
    pairs: list[tuple[Line, Line]]

    def gaps(self, step: int = 1) -> list[float]:
        return [(a.time - b.time).total_seconds() / 60 for a, b in self.pairs[::step] if a.time and b.time]

    def offset(self) -> int:
        """Minutes ahead of most partners, of whom a sample is enough."""
        middle = round(median_low(self.gaps(len(self.pairs) // _SAMPLE + 1) or [0]))
        hours = round(middle / 60) * 60
        return hours if abs(middle - hours) <= _SCATTER else middle

    def margin(self, offset: int) -> int:
        """Pairs that the offset explains, less those that it does not."""
        return sum(1 if abs(gap - offset) <= _SCATTER else -1 for gap in self.gaps())

    def gain(self, offset: int, rules: Rules) -> int:
        """How many more lines fall inside the period once the offset is undone."""
        shift = timedelta(minutes=offset)
        times = [line.time for line in self.lines if line.time]
        return sum(rules.in_period(time - shift) - rules.in_period(time) for time in times)

    def follows(self, offset: int, rules: Rules) -> bool:
        if self.gaps():
            return self.margin(offset) > 0
        untouched = all(line.time == line.qso.time for line in self.lines)
        return untouched and self.gain(offset, rules) >= 0


def mend_clocks(stations: Collection[str], table: Table, rules: Rules) -> None:
    clocks = {station: list(_clocks(station, table)) for station in stations}
    tolerance = max(rules.judging.time_tolerance, _SCATTER)
    suspects = [c for own in clocks.values() for c in own if abs(c.offset()) > tolerance]
    # Files that are each too short to tell may tell together.
    suspects += [_pooled(own) for s in sorted({c.station for c in suspects}) if len(own := clocks[s]) > 1]
    # A wrong clock makes its partners look wrong too, so the clearest case is mended first.
    suspects.sort(key=lambda clock: (-clock.margin(clock.offset()), -clock.gain(clock.offset(), rules)))
    for clock in suspects:
        offset = clock.offset()
        if abs(offset) <= tolerance or clock.margin(offset) <= 0:
            continue
        if _is_alone_on_utc(clock, offset, rules):
            for station in sorted({theirs.station for _, theirs in clock.pairs} & clocks.keys()):
                if _pooled(clocks[station]).gain(-offset, rules) >= 0:
                    _shift(clocks[station], -offset, table)
        elif _convincing(clock, offset, table, rules):
            # A station's other files follow, unless their own partners say otherwise.
            files = [c for c in clocks[clock.station] if c is clock or c.follows(offset, rules)]
            _shift(files, offset, table)


def _clocks(station: str, table: Table) -> Iterator[_Clock]:
    for _, group in groupby(table.sheets[station], key=lambda sheet: id(sheet.filed)):
        yield _pooled(list(group))


def _pooled(parts: Sequence[_Clock | BandLog]) -> _Clock:
    lines, pairs = [line for part in parts for line in part.lines], [p for part in parts for p in part.pairs]
    return _Clock(parts[0].station, lines, pairs)


def _is_alone_on_utc(clock: _Clock, offset: int, rules: Rules) -> bool:
    """In a small contest most logs may be on local time. The period then shows who is right."""
    few = len({theirs.station for _, theirs in clock.pairs}) <= 2 * rules.judging.slip_min_qsos
    unanimous = clock.margin(offset) == len(clock.pairs)
    return few and unanimous and offset == -_local_minutes(rules) and clock.gain(offset, rules) < 0


def _local_minutes(rules: Rules) -> int:
    return rules.local_offset // timedelta(minutes=1) if rules.periods else 0


def _convincing(clock: _Clock, offset: int, table: Table, rules: Rules) -> bool:
    partners = {theirs.station for _, theirs in clock.pairs}
    agreeing = min((clock.margin(offset) + len(clock.gaps())) // 2, max(len(partners), 2))
    if agreeing >= rules.judging.slip_min_qsos:
        return True
    # Too few partners to be sure. They are believed only about whole hours, and where no line is lost by it.
    if offset % 60:
        return False
    gain = clock.gain(offset, rules)
    if agreeing > 1:
        return gain >= 0
    whole_log = gain == len(clock.lines) and _keeps_time(min(partners), table, rules)
    return gain > 1 or whole_log or (gain == 1 and offset == _local_minutes(rules))


def _keeps_time(station: str, table: Table, rules: Rules) -> bool:
    return _pooled(table.sheets[station]).margin(0) >= rules.judging.slip_min_qsos


def _shift(files: Sequence[_Clock], offset: int, table: Table) -> None:
    for clock in files:
        for line in clock.lines:
            if line.time:
                line.time -= timedelta(minutes=offset)
        facts: Facts = {"file": clock.lines[0].file, "minutes": offset}
        table.notes.append(Finding(clock.station, "clock-corrected", facts))
