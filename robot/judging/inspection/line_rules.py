"""The rules that one line can break by itself, whatever the other logs say."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable
from datetime import datetime

from robot.judging.results import Line, QsoNote, Verdict
from robot.judging.table import BandLog
from robot.logs.model import Qso
from robot.radio.band import Band
from robot.radio.call import is_call
from robot.radio.country import CountryFile
from robot.radio.locator import is_locator
from robot.radio.mode import Mode
from robot.rules.model import Rules, Segments


def usable(locator: str | None, length: int) -> str | None:
    """The part of a locator that the exchange asks for, if it is all there."""
    part = (locator or "")[:length]
    return part if len(part) == length and is_locator(part) else None


def is_mistyped(locator: str | None, length: int) -> bool:
    """Something was copied, but it is no locator. One that is only too short is not mistyped."""
    return bool(locator) and not is_locator((locator or "")[:length])


class LineRules:
    def __init__(self, rules: Rules, countries: Callable[[], CountryFile]) -> None:
        self._rules = rules
        self.countries = countries  # loaded only for rules that need it
        self._modes = set(rules.modes or Mode)
        if {Mode.SSB, Mode.CW} <= self._modes:
            self._modes.add(Mode.MIXED)
        # The first kHz inside each segment, and the first beyond it.
        self._edges = sorted(
            {edge for s in rules.segments for low, high in s.khz for edge in (low, high + 1)}
        )
        self._passed_times: set[datetime | None] = set()
        self._passed_dials: dict[object, set[tuple[Mode | None, bool, int]]] = defaultdict(set)

    def sift(self, sheet: BandLog) -> list[Line]:
        """Give each priced line that breaks a rule its verdict, and return the others."""
        dialled = bool(self._rules.segments) and _gives_frequencies(sheet)
        abroad = not self._in_area(sheet.filed.call)
        edges = self._edges if dialled else []
        # A time that has passed once passes again, and so does a mode between the same two segment edges.
        # Sparing those lines the full look saves an eighth of the time to score a large contest.
        times, dials = self._passed_times, self._passed_dials[sheet.band, dialled]
        lawful = []
        for line in sheet.lines:
            qso = line.qso
            dial = qso.mode, qso.loose_mode, bisect(edges, qso.khz or 0)
            named = (line.worked and line.partner_id is not None) or is_call(line.worked)
            usual = line.km and named and line.time in times and dial in dials
            if usual and not (abroad or qso.excluded or qso.via or line.worked == line.station):
                lawful.append(line)
            elif fault := self._fault(line, dialled, abroad):
                line.verdict, line.claimed = fault, 0
            else:
                lawful.append(line)
                if not line.notes:
                    times.add(line.time)
                    if not dialled or _is_dialled(qso.khz, line.band):  # a band's name passes anywhere
                        dials.add(dial)
        return lawful

    def allows_mode(self, qso: Qso) -> bool:
        return not self._modes.isdisjoint(qso.modes)

    def _fault(self, line: Line, dialled: bool, abroad: bool) -> Verdict | None:
        qso, rules, length = line.qso, self._rules, self._rules.exchange.locator
        if qso.excluded:
            return Verdict.EXCLUDED
        if (
            line.band not in rules.bands
            and (line.band or qso.khz)
            and line.time
            and rules.in_period(line.time)
        ):
            return Verdict.WRONG_BAND  # before its exchange is looked at, which may be another contest's
        if (
            line.time is None
            or (line.band is None and qso.khz is None)
            or line.worked == line.station
            or not (is_call(line.worked) or (line.worked and line.partner_id is not None))
            or not (usable(line.received.locator, length) or is_mistyped(line.received.locator, length))
            or (rules.scoring.points != "fixed" and not usable(line.sent.locator, length))
        ):
            return Verdict.INVALID
        if line.time not in self._passed_times and not rules.in_period(line.time):
            return Verdict.OUT_OF_PERIOD
        if not self.allows_mode(qso):
            return Verdict.WRONG_MODE
        if dialled and self._out_of_segment(line):
            return Verdict.OUT_OF_SEGMENT
        if abroad and not self._in_area(qso.call or ""):
            return Verdict.OUT_OF_REGION
        return Verdict.NOT_DIRECT if qso.via else None

    def _out_of_segment(self, line: Line) -> bool:
        qso = line.qso
        # PH is in its segment if SSB or FM would be. AM is rare enough to count only where the rules name it.
        possible = qso.modes.intersection(self._rules.modes or set(Mode) - {Mode.AM})
        each = [
            self._missed(line.band, mode, qso.khz) for mode in (possible if qso.loose_mode else [qso.mode])
        ]
        if not all(each):
            return False
        if any(segments.advisory for missed in each for segments in missed):
            line.notes += (QsoNote.OFF_SEGMENT,)
            return False
        return True

    def _missed(self, band: Band | None, mode: Mode | None, khz: int | None) -> list[Segments]:
        if khz is None or not _is_dialled(khz, band):
            return []
        any_mode = mode in (None, Mode.MIXED)
        allowed = [s for s in self._rules.segments if s.band is band and (any_mode or s.mode in (None, mode))]
        inside = any(low <= khz <= high for segments in allowed for low, high in segments.khz)
        return [] if inside else allowed

    def _in_area(self, call: str) -> bool:
        area = self._rules.must_involve
        if area is None or (country := self.countries().country_of(call)) is None:
            return True
        named = country.prefix.upper() in area.countries
        return named or country.continent in area.continents or country.zone in area.zones


def _is_dialled(khz: int | None, band: Band | None) -> bool:
    if khz is None or band is None:
        return False
    # A whole MHz is a band's name or edge, written in kHz.
    low, high = band.edges
    return khz % 1000 != 0 and low < khz < high


def _gives_frequencies(sheet: BandLog) -> bool:
    """One frequency through a whole log is the logger's default, and proves nothing."""
    return len({line.qso.khz for line in sheet.lines}) > 1
