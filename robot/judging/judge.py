"""Logs, rules and the jury's decisions in; results out. Nothing else affects them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from robot.judging.awards.prizes import award_prizes
from robot.judging.crosscheck.busts import pair_busted_calls
from robot.judging.crosscheck.coverage import settle_coverage
from robot.judging.crosscheck.pairing import collect_pairs, loosen_doubtful, pair_repeats, pair_single_lines
from robot.judging.crosscheck.slips.clock import mend_clocks
from robot.judging.crosscheck.slips.own_locator import mend_locators
from robot.judging.crosscheck.slips.renumbered import mend_numbering
from robot.judging.crosscheck.slips.swapped_serials import mend_serials
from robot.judging.crosscheck.slips.wrong_band import mend_bands
from robot.judging.crosscheck.verdicts import Referee
from robot.judging.decisions import Action, Decision, in_force
from robot.judging.doubts.conduct import conduct_flags, tie_flags
from robot.judging.doubts.damage import damage_flags
from robot.judging.entrant import Entrant, entrant_of
from robot.judging.filed import Filed, without_copies
from robot.judging.inspection.line_rules import LineRules
from robot.judging.results import Entry, Finding, Results
from robot.judging.scoring.points import scores
from robot.judging.scoring.ranking import rankings, region_of
from robot.judging.table import Table
from robot.radio.band import Band
from robot.radio.call import station_of
from robot.radio.country import CountryFile, load_countries
from robot.radio.locator import is_locator
from robot.rules.model import LateLogs, Rules

_FEW_PAIRS = 6
_NOTES_FOR_THE_JURY = ("locator-corrected", "band-corrected", "serials-renumbered", "copy-ignored")


def judge(
    logs: Iterable[Filed],
    rules: Rules,
    record: Iterable[Decision] = (),
    countries: CountryFile | None = None,
    progress: Callable[[str], None] = lambda step: None,
) -> Results:
    country_file = countries or load_countries()
    decisions = in_force(record)
    rulings: dict[str, list[Decision]] = defaultdict(list)
    for decision in decisions:
        rulings[decision.station].append(decision)

    progress("Pairing")
    entrants, copies = _entrants(logs, rules, rulings)
    table = Table(entrants)
    table.notes += copies
    _cross_check(table, rules)
    settle_coverage(table, entrants, rules)

    progress("Judging")
    referee = Referee(table, rules, LineRules(rules, lambda: country_file))
    notes: dict[str, list[Finding]] = defaultdict(list)
    for note in table.notes:
        notes[note.call].append(note)
    entries = {}
    for entrant in entrants:
        referee.judge(entrant, rulings[entrant.station])
        entries[entrant.station] = _entry(entrant, table, rules, country_file, notes[entrant.station])

    progress("Ranking")
    listed = list(entries.values())
    prizes = award_prizes(listed, rules, decisions)
    flags = [flag for e in entrants for flag in conduct_flags(e, entries[e.station], table, rules)]
    flags += [note for entry in listed for note in entry.notes if note.code in _NOTES_FOR_THE_JURY]
    flags += [*damage_flags(table, entries, rules), *tie_flags(prizes, entries)]
    dismissed = {(d.station, d.value) for d in decisions if d.action is Action.DISMISS}
    open_flags = [flag for flag in flags if (station_of(flag.call), flag.code) not in dismissed]
    return Results(
        rules=rules,
        entries=entries,
        lines=table.lines,
        witnesses={station: absent.witnesses for station, absent in sorted(referee.absentees.items())},
        rankings=rankings(listed, rules),
        prizes=prizes,
        flags=tuple(sorted(open_flags, key=lambda flag: (flag.call, flag.code))),
        decisions=decisions,
    )


def _entrants(
    logs: Iterable[Filed], rules: Rules, rulings: dict[str, list[Decision]]
) -> tuple[list[Entrant], list[Finding]]:
    by_station: dict[str, list[Filed]] = defaultdict(list)
    for filed in logs:
        aside = [d.band for d in rulings[filed.station] if d.action is Action.SET_ASIDE]
        remaining = filed.without(band for band in Band if band in aside) if aside else filed
        ignored = filed.late and rules.late_logs is LateLogs.IGNORED
        if not ignored and None not in aside and (remaining.bands or not aside):
            by_station[filed.station].append(remaining)
    entrants, copies = [], []
    for station, given in sorted(by_station.items()):
        kept = without_copies(given)
        entrants.append(entrant_of(kept, rules, rulings[station]))
        dropped = sorted(f.log.file for f in given if all(f.log is not k.log for k in kept))
        copies += [Finding(station, "copy-ignored", {"file": file}) for file in dropped]
    return entrants, copies


def _cross_check(table: Table, rules: Rules) -> None:
    mend_bands(table, rules)
    repeated = pair_single_lines(table)
    mend_serials(table, rules)
    mend_numbering(table, rules)
    mend_clocks(table.sheets, table, rules)
    pair_repeats(repeated, rules)
    mend_locators(table.sheets, table, rules)
    doubtful = loosen_doubtful(table, repeated, rules)
    pair_busted_calls(table, rules)
    pair_repeats(doubtful, rules)
    # A short log may have had too few pairs to show its slip, until the busts were found.
    short = [
        s for s, sheets in table.sheets.items() if sum(len(sheet.pairs) for sheet in sheets) < _FEW_PAIRS
    ]
    collect_pairs((sheet for station in short for sheet in table.sheets[station]), table)
    mend_clocks(short, table, rules)
    mend_locators(short, table, rules)


def _entry(
    entrant: Entrant, table: Table, rules: Rules, countries: CountryFile, notes: Sequence[Finding]
) -> Entry:
    sheets = table.sheets[entrant.station]
    headers = [filed.log.header for filed in entrant.logs]
    locators = [line.sent.locator for sheet in sheets for line in sheet.lines[:1]]
    country = countries.country_of(entrant.call)
    first_line, end_line = table.spans[entrant.station]
    claimed, checked = scores(sheets, rules, lambda: countries)
    return Entry(
        station=entrant.station,
        call=entrant.call,
        name=next((header.name for header in headers if header.name), None),
        locator=next((text for text in (*locators, headers[0].locator) if text and is_locator(text)), None),
        category=entrant.category.id,
        status=entrant.status,
        status_reason=entrant.status_reason,
        operators=entrant.declared.operators,
        portable=entrant.declared.portable,
        expedition=entrant.expedition,
        licence_class=entrant.licence_class,
        country=country,
        region=region_of(country, rules),
        claimed=claimed,
        checked=checked,
        notes=tuple(replace(note, call=entrant.call) for note in notes),
        first_line=first_line,
        end_line=end_line,
        band_categories={band: category.id for band, category in entrant.band_categories.items()},
    )
