"""The verdict on each line, and its points before and after cross-checking."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from robot.judging.crosscheck.absent import Absentee, absentee
from robot.judging.decisions import Action, Decision
from robot.judging.entrant import Entrant
from robot.judging.inspection.line_rules import LineRules, is_mistyped, usable
from robot.judging.results import COUNTING, MISCOPIED, Line, QsoNote, Verdict
from robot.judging.scoring.entered import keep_to_entry
from robot.judging.scoring.points import QsoScorer
from robot.judging.table import BandLog, Contacts, Table, instant, minutes_apart
from robot.radio.mode import Mode
from robot.rules.model import Rules

_CONFIRMED = Verdict.CONFIRMED  # Python 3.11 is slow to look a member up
_ANY_MODE = (None, Mode.MIXED)
_RULINGS = {Action.REMOVE: Verdict.REMOVED, Action.REINSTATE: Verdict.REINSTATED}


class Referee:
    def __init__(self, table: Table, rules: Rules, line_rules: LineRules, *, alone: bool = False) -> None:
        """With `alone`, there is nothing to check against, and every line that keeps the rules counts."""
        self._table, self._rules, self._line_rules, self._alone = table, rules, line_rules, alone
        self._scorer = QsoScorer(rules, line_rules.countries)
        self._length = rules.exchange.locator
        self._tolerance = timedelta(minutes=rules.judging.time_tolerance)
        self.absentees: dict[str, Absentee] = {}

    def judge(self, entrant: Entrant, decisions: Sequence[Decision]) -> None:
        sheets = self._table.sheets[entrant.station]
        for sheet in sheets:
            self._judge_lines(sheet)
        for decision in decisions:
            if decision.action in _RULINGS and (line := self._line_meant(decision)):
                self._apply(_RULINGS[decision.action], line)
        for band in {sheet.band for sheet in sheets if sheet.band}:
            for lines in self._table.repeats[entrant.station, band]:
                self._mark_dupes(lines)
        keep_to_entry(entrant, sheets, self._rules)

    def _judge_lines(self, sheet: BandLog) -> None:
        lines = self._table.lines
        logs = self._table.logged[sheet.band] if sheet.band else {}
        self._scorer.price(sheet.lines, sheet.band)
        for line in self._line_rules.sift(sheet):
            if line.partner_id is not None:
                verdict = self._against_partner(line, lines[line.partner_id])
            else:
                verdict = self._unpaired(line, logs)
            if line.km is None and is_mistyped(line.received.locator, self._length):
                line.claimed = 0  # it is a miscopy where another log shows the right one
                verdict = verdict if verdict in MISCOPIED else Verdict.INVALID
            line.verdict = verdict
            if verdict in COUNTING:
                line.points = line.claimed

    def _against_partner(self, line: Line, partner: Line) -> Verdict:
        if partner.station != line.worked:
            return Verdict.BUSTED_CALL
        ours, theirs = line.qso, partner.qso
        if ours.mode is not theirs.mode and ours.mode not in _ANY_MODE and theirs.mode not in _ANY_MODE:
            line.notes += (QsoNote.OTHER_MODE,)
        if ours.call != theirs.own_call and theirs.own_call:
            line.notes += (QsoNote.OTHER_SUFFIX,)
        verdict = _CONFIRMED if line.received == partner.sent else self._compare(line, partner)
        if (
            line.time is not partner.time
            and line.time
            and partner.time
            and abs(line.time - partner.time) > self._tolerance
        ):
            line.notes += (QsoNote.TIME_GAP,)
            if self._rules.judging.time_gap_loses and verdict is Verdict.CONFIRMED:
                return Verdict.NOT_IN_LOG
        return verdict

    def _compare(self, line: Line, partner: Line) -> Verdict:
        """Where the partner's log does not say what it sent, the receiver is believed."""
        copied, sent, exchange = line.received, partner.sent, self._rules.exchange
        locator = usable(sent.locator, self._length) or usable(sent.locator, 4)
        if locator and not (copied.locator or "").startswith(locator):
            return Verdict.BUSTED_LOCATOR
        if exchange.serial and sent.serial and copied.serial != sent.serial:
            return Verdict.BUSTED_SERIAL
        if exchange.report and sent.report and _strength(copied.report) != _strength(sent.report):
            return Verdict.BUSTED_REPORT
        return Verdict.CONFIRMED

    def _unpaired(self, line: Line, logs: Mapping[str, Contacts]) -> Verdict:
        if self._alone:
            return Verdict.NO_LOG
        if line.worked in logs:
            if self._on_other_band(line):
                line.notes += (QsoNote.OTHER_BAND,)
            return Verdict.NOT_IN_LOG
        absent = self.absentees.get(line.worked)
        if absent is None:
            absent = self.absentees[line.worked] = absentee(line.worked, self._table, self._rules)
        if absent.locators and not (line.received.locator or "").startswith(absent.locators):
            line.true_locator = absent.locators[0]
            return Verdict.BUSTED_LOCATOR
        return absent.verdict

    def _on_other_band(self, line: Line) -> bool:
        return any(
            theirs.partner_id is None and minutes_apart(line, theirs) <= self._rules.judging.time_tolerance
            for band in list(self._table.logged)
            if band is not line.band
            for theirs in self._table.contacts(line.worked, band, line.station)[:5]
        )

    def _line_meant(self, decision: Decision) -> Line | None:
        """A resent log may have moved the QSO to another line, or mended its time."""
        lines = [
            line
            for line in self._table.lines_of(decision.station)
            if line.worked == (decision.worked or "") and decision.band in (line.band, line.qso.band)
        ]

        def distance(line: Line) -> tuple[timedelta, bool]:
            gap = abs(line.qso.time - decision.time) if line.qso.time and decision.time else timedelta.max
            return gap, str(line.qso.line) != decision.value

        return min(lines, key=distance, default=None)

    def _apply(self, verdict: Verdict, line: Line) -> None:
        line.verdict, line.points = verdict, 0
        if verdict is Verdict.REINSTATED:
            if line.partner_id is not None:  # it is worth the distance that was really covered
                line.true_locator = usable(self._table.lines[line.partner_id].sent.locator, self._length)
            claimed = line.claimed
            self._scorer.price([line], line.band)
            line.points, line.claimed = line.claimed, claimed

    def _mark_dupes(self, lines: Sequence[Line]) -> None:
        """After a failed first try the repeat counts, so a dupe is known only once the rest are judged."""
        counted: dict[object, Line] = {}
        claimed: set[object] = set()
        for line in sorted(lines, key=lambda line: (instant(line), line.id)):
            turn = self._turn(line)
            if line.claimed and turn in counted and line.verdict not in _RULINGS.values():
                line.verdict, line.points, line.dupe_of = Verdict.DUPE, 0, counted[turn].id
            elif line.verdict in COUNTING:
                counted.setdefault(turn, line)
            if line.claimed:
                line.claimed *= turn not in claimed
                claimed.add(turn)

    def _turn(self, line: Line) -> object:
        """What must differ for a station to count again on the same band."""
        if self._rules.once_per == "band-and-mode":
            return line.qso.mode
        if self._rules.once_per == "band-and-period" and (time := line.time):
            return next((p.start for p in self._rules.periods if p.start <= time < p.end), None)
        return None


def _strength(report: str | None) -> str:
    """Readability and strength, without the tone. A signal report in dB is compared whole."""
    report = report or ""
    return report[:2] if report[:1].isdigit() else report
