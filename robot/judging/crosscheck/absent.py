"""What the other logs say of a station that sent no log for a band."""

from collections import defaultdict
from dataclasses import dataclass

from robot.judging.inspection.line_rules import usable
from robot.judging.results import Verdict
from robot.judging.table import Table
from robot.rules.model import Rules


@dataclass(frozen=True, slots=True)
class Absentee:
    witnesses: tuple[str, ...]  # the stations that logged it, on any band
    verdict: Verdict  # no-log if they are enough, else unique
    locators: tuple[str, ...]  # where it is known to have been, likeliest first; may be empty


def absentee(station: str, table: Table, rules: Rules) -> Absentee:
    length, judging = rules.exchange.locator, rules.judging
    heard: dict[str | None, set[str]] = defaultdict(set)
    for claim in table.claims[station]:
        if claim.partner_id is None or not table.is_bust(claim):
            heard[claim.received.locator].add(claim.station)
    witnesses = tuple(sorted(set().union(*heard.values()) - {station}))
    votes: dict[str, set[str]] = defaultdict(set)
    for text, stations in heard.items():
        if locator := usable(text, length):
            votes[locator] |= stations
    needed = max(judging.locator_min_logs, judging.locator_agreement * len(witnesses) - 1e-9)
    agreed = sorted(locator for locator, stations in votes.items() if len(stations) >= needed)
    own = {line.sent.locator for line in table.lines_of(station)} if station in table.spans else set()
    stated = sorted(locator for text in own if (locator := usable(text, length)))
    verdict = Verdict.NO_LOG if len(witnesses) >= judging.no_log_min_logs else Verdict.UNIQUE
    return Absentee(witnesses, verdict, (*stated, *agreed))
