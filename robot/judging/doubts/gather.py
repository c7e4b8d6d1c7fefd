"""Every doubt, with its stake."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from robot.judging.crosscheck.rebuilding import NearCall
from robot.judging.crosscheck.verdicts import Referee
from robot.judging.decisions import Action, Decision
from robot.judging.doubts.copies import copied_lines
from robot.judging.doubts.damage import damage_flags
from robot.judging.doubts.disputes import (
    incomplete_exchanges,
    locator_disputes,
    near_calls,
    pair_disputes,
    spared_times,
    unplaced_decisions,
)
from robot.judging.doubts.lone import likely_miscopies, lone_distances
from robot.judging.doubts.stake import Stakes
from robot.judging.doubts.support import serials_out_of_order, unsupported_points
from robot.judging.results import Entry, Finding
from robot.judging.table import Table
from robot.radio.call import station_of
from robot.rules.model import Rules

# These say who or where a station was, or that its log is not what it sent on the air.
_ALWAYS = (
    "call-corrected",
    "twin-ignored",
    "logs-joined",
    "copy-ignored",
    "serials-renumbered",
    "false-data",
)
_MINOR = ("likely-miscopy", "lone-distance")  # like corrections, these are shown only where they matter
_BY_SEVERAL = ("locator-corrected", "band-corrected")


def cross_check_doubts(
    table: Table, entries: Mapping[str, Entry], referee: Referee, near: Sequence[NearCall], rules: Rules
) -> Iterator[Finding]:
    lost = table.lost()
    yield from damage_flags(table, entries, rules, lost)
    yield from pair_disputes(table, lost, rules)
    yield from spared_times(table)
    yield from locator_disputes(table, lost, referee.absentees, rules)
    yield from near_calls(near, table, referee.absentees, rules)
    yield from likely_miscopies(near)
    yield from lone_distances(table, referee.absentees)
    yield from incomplete_exchanges(table, lost, rules)
    yield from unsupported_points(table, entries, referee.absentees)
    yield from copied_lines(table, lost, rules)
    yield from serials_out_of_order(referee.absentees)
    yield from unplaced_decisions(referee.unplaced)


def open_doubts(
    found: Iterable[Finding], entries: Mapping[str, Entry], stakes: Stakes, decisions: Sequence[Decision]
) -> tuple[Finding, ...]:
    """Those found, and the robot's own corrections where they are worth the jury's time."""
    dismissed = {(d.station, d.value) for d in decisions if d.action is Action.DISMISS}

    def weighed(findings: Iterable[Finding]) -> Iterator[Finding]:
        for finding in findings:
            if ((station := station_of(finding.call)), finding.code) not in dismissed:
                call = entries[station].call if station in entries else finding.call
                yield replace(finding, call=call, stake=stakes.of(finding))

    given = list(found)
    minor = [note for entry in entries.values() for note in entry.notes]
    minor += [doubt for doubt in given if doubt.code in _MINOR]
    felt = weighed(each for each in minor if _always_shown(each) or stakes.is_felt(each))
    flags = [*weighed(doubt for doubt in given if doubt.code not in _MINOR), *filter(_is_doubtful, felt)]
    return tuple(sorted(flags, key=lambda flag: (flag.call, flag.code)))


def _always_shown(correction: Finding) -> bool:
    facts = correction.facts
    return correction.code in _ALWAYS or (correction.code in _BY_SEVERAL and facts["partners"] not in (0, 1))


def _is_doubtful(correction: Finding) -> bool:
    """It rests on one witness besides the log itself, or changes a place."""
    stake, thin = correction.stake, correction.facts.get("partners") in (0, 1)
    return _always_shown(correction) or bool(stake.prizes or stake.places or (thin and stake.points))
