"""An own locator that is missing, or that most partners heard otherwise."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from robot.judging.inspection.line_rules import usable
from robot.judging.results import Finding, Line
from robot.judging.table import Table
from robot.rules.model import Rules


def mend_locators(stations: Iterable[str], table: Table, rules: Rules) -> None:
    length = rules.exchange.locator
    for station in stations:
        sheets, lines = table.sheets[station], table.lines_of(station)
        groups: dict[str | None, list[Line]] = defaultdict(list)
        for text, run in groupby(lines, key=attrgetter("sent.locator")):
            groups[text] += run
        disputed, pairs = sum(len(s.disputed) for s in sheets), sum(len(s.pairs) for s in sheets)
        known = {usable(text, length) for text in (*groups, *(s.filed.log.header.locator for s in sheets))}
        known.discard(None)
        for text, group in groups.items():
            locator = usable(text, length)
            if locator is None and len(known) == 1:
                (locator,) = known
                _restate(group, locator)
            if 3 * disputed >= pairs or len(groups) > 1:
                _follow_partners(group, locator, table, rules)


def _follow_partners(lines: list[Line], stated: str | None, table: Table, rules: Rules) -> None:
    length = rules.exchange.locator
    heard = {line.id: table.lines[line.partner_id] for line in lines if line.partner_id is not None}
    by_partner = {theirs.station: usable(theirs.received.locator, length) for theirs in heard.values()}
    votes = Counter(locator for locator in by_partner.values() if locator)
    if not votes:
        return
    on_air, partners = votes.most_common(1)[0]
    if on_air == stated or partners < 2 or 2 * partners <= votes.total():
        return
    # Those who did hear the stated locator are not made to lose by the correction.
    right = {n for n, theirs in heard.items() if stated and usable(theirs.received.locator, length) == stated}
    _restate([line for line in lines if line.id not in right], on_air)
    facts = {"stated": stated, "locator": on_air, "partners": partners, "of": votes.total()}
    witnesses = tuple(t.id for t in heard.values() if usable(t.received.locator, length) == on_air)
    table.notes.append(Finding(lines[0].station, "locator-corrected", facts, witnesses))


def _restate(lines: list[Line], locator: str | None) -> None:
    for line in lines:
        line.sent = line.sent._replace(locator=locator)
