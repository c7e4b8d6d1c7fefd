"""The locator that a station gave."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from robot.judging.crosscheck.settling.corrections import Corrections
from robot.judging.crosscheck.settling.testimony import AGREES, Agreement, Hearing, Run, hear
from robot.judging.decisions import Action
from robot.judging.inspection.line_rules import usable
from robot.judging.results import Line
from robot.judging.table import BandLog, Table, instant, place_of

CODE = "locator-corrected"


def complete_locators(station: str, table: Table, length: int) -> None:
    """A line with no whole own locator has the one that the rest of the log gives."""
    lines = table.lines_of(station)
    texts = {line.sent.locator for line in lines}
    headers = (sheet.filed.log.header.locator for sheet in table.sheets[station])
    known = {usable(text, length) for text in (*texts, *headers)} - {None}
    if len(known) == 1 and not all(usable(text, length) for text in texts):
        _restate([line for line in lines if not usable(line.sent.locator, length)], known.pop())


def settle_locators(stations: Iterable[str], corrections: Corrections) -> None:
    table, length = corrections.table, corrections.rules.exchange.locator
    for station in stations:
        sheets = table.sheets[station]
        stated = {line.sent.locator for line in table.lines_of(station)}
        stated |= {sheet.filed.log.header.locator for sheet in sheets} - {None}
        plain = len(stated) == 1 and usable(next(iter(stated)), length)
        if not plain:
            complete_locators(station, table, length)
        if (not plain or _several_agree(sheets)) and corrections.allowed(station, CODE):
            _Settling(station, corrections).settle()


def _several_agree(sheets: list[BandLog]) -> bool:
    """On another locator than the log's: three anywhere, or two of whom one is at an end of a file."""
    heard: dict[str | None, list[bool]] = defaultdict(list)
    for sheet in sheets:
        for ours, theirs in sheet.disputed:
            if theirs.received.locator != ours.sent.locator:
                heard[theirs.received.locator].append(ours is sheet.pairs[0][0] or ours is sheet.pairs[-1][0])
    return any(len(ends) + any(ends) > 2 for ends in heard.values())


class _Settling:
    def __init__(self, station: str, corrections: Corrections) -> None:
        self._corrections, self._table = corrections, corrections.table
        self._length = corrections.rules.exchange.locator
        self._sheets = self._table.sheets[station]
        self._lines = sorted(self._table.lines_of(station), key=instant)
        self._confirmed = {self._own(line) for line in self._lines if self._testimony(line) is AGREES}
        self._stated = Counter(map(self._own, self._lines))

    def settle(self) -> None:
        # Each stated locator is weighed apart, in order of time: a station moves with all its bands.
        changes: dict[tuple[str | None, str], list[Line]] = defaultdict(list)
        for stated in self._stated:
            lines = self._corrections.free(
                (each for each in self._lines if self._own(each) == stated), Action.LOCATOR
            )
            hearing: Hearing[str] = hear([lines], self._testimony)
            taken: set[int] = set()
            for run in hearing.proven(self._corrections.needed, self._log_supports):
                fresh = [line for line in run.covered if line.id not in taken]
                taken.update(line.id for line in fresh)
                changes[stated, run.value] += fresh
            if not hearing.runs and (usual := self._mistyped(stated, lines)):
                changes[stated, usual] += lines
        for (_, locator), lines in changes.items():
            if lines:
                self._correct(lines, locator)

    def _own(self, line: Line) -> str | None:
        return usable(line.sent.locator, self._length)

    def _testimony(self, line: Line) -> str | Agreement | None:
        theirs = self._table.partner_of(line)
        heard = usable(theirs.received.locator, self._length) if theirs else None
        return AGREES if heard and heard == self._own(line) else heard

    def _log_supports(self, run: Run[str]) -> bool:
        stated = self._own(run.witnessed[0])
        headers = {usable(sheet.filed.log.header.locator, self._length) for sheet in self._sheets}
        if stated not in self._confirmed and (run.value in self._stated or run.value in headers):
            return True
        # It moved, and the logger was told a QSO late or early.
        places = [place_of(line, self._lines) for line in (run.witnessed[0], run.witnessed[-1])]
        around = self._lines[max(0, places[0] - 1) : places[1] + 2]
        if any(self._own(line) == run.value for line in around):
            return True
        # It moved soon after the start or near the end, and the log has one locator for all.
        return len(run.partners) > 1 and (run.from_start or run.to_end)

    def _mistyped(self, stated: str | None, lines: list[Line]) -> str | None:
        """The usual locator, if one line in the midst of it has another that nobody heard."""
        if len(lines) != 1 or stated in self._confirmed or lines[0] in (self._lines[0], self._lines[-1]):
            return None
        place = place_of(lines[0], self._lines)
        before, after = self._own(self._lines[place - 1]), self._own(self._lines[place + 1])
        return before if before == after else None

    def _correct(self, lines: list[Line], locator: str) -> None:
        witnessed = [line for line in lines if self._testimony(line) == locator]
        partners = {line.worked for line in self._lines if self._testimony(line) is not None}
        stated = lines[0].qso.sent.locator
        saved = [*filter(None, map(self._table.partner_of, witnessed))] if self._own(lines[0]) else lines
        facts = {
            "stated": stated,
            "locator": locator,
            "of": len(partners),
            "count": len(lines),
            "some": int(len(lines) < len(self._lines) - 1 or len(lines) == 1 < len(self._lines)),
            "own": int(locator in self._stated),
        }
        _restate(lines, locator)
        self._corrections.note(CODE, witnessed or lines, facts, saved)


def _restate(lines: list[Line], locator: str | None) -> None:
    for line in lines:
        line.sent = line.sent._replace(locator=locator)
