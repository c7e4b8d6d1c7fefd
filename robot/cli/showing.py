"""Results and their evidence on the terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from robot.cli.terminal import say, table
from robot.judging.results import COUNTING, Entry, Line, Results, Score, Status, Tally
from robot.judging.scoring.changes import Change, standings
from robot.radio.call import station_of
from robot.reports.check_report import as_logged, explanation
from robot.reports.labels import Labels
from robot.reports.sums import Sums
from robot.reports.words import words_for
from robot.rules.language import Language

ENGLISH = words_for(Language.EN)
_MOST_ROWS = 100


def labels_of(results: Results) -> Labels:
    return Labels(ENGLISH, results.rules, results)


def show_results(results: Results, most_rows: int = _MOST_ROWS) -> None:
    labels, counting = labels_of(results), sum(line.verdict in COUNTING for line in results.lines)
    say(results.rules.name, "bold")
    say(f"{len(results.entries):,} stations, {len(results.lines):,} QSO lines, {counting:,} of them valid.")
    sums = Sums(ENGLISH, results.rules)
    titles = [figure.title for figure in sums.figures(Score(Tally(), {}))]
    for ranking in results.main_rankings:
        scope = ranking.scope
        rows = []
        for placing in ranking.placings[:most_rows]:
            entry = results.entries[placing.station]
            tally = entry.tally(scope.band)
            claimed = entry.claimed.bands[scope.band] if scope.band else entry.claimed.total
            rows.append(
                (
                    placing.rank,
                    entry.call,
                    entry.locator,
                    tally.qsos,
                    *(figure.value for figure in sums.figures(entry.checked, scope.band)),
                    claimed.score,
                    tally.score,
                )
            )
        table(labels.scope(scope), ("Rank", "Call", "Locator", "QSOs", *titles, "Claimed", "Score"), rows)
        if len(ranking.placings) > most_rows:
            say(f"…and {len(ranking.placings) - most_rows:,} more: --csv and --json have them all.", "dim")
    others = [
        (entry.call, "No points" if entry.status is Status.CLASSIFIED else labels.status(entry))
        for entry in results.entries.values()
        if entry.status is not Status.CLASSIFIED or not entry.tally().score
    ]
    if others:
        table("Not ranked", ("Call", "Status"), others)
    winners = [
        (
            labels.prize_list(prizes),
            winner.place,
            results.entries[winner.station].call,
            labels.feat(prizes, winner),
        )
        for prizes in results.prizes
        for winner in prizes.winners
    ]
    if winners:
        table("Prizes", ("Prize", "Place", "Call", "With"), winners)
    passed = [(prizes, one) for prizes in results.prizes for one in prizes.passed_over]
    if passed:
        say("\nPassed over", "bold")
        for prizes, one in passed[:most_rows]:
            say(f"{labels.prize_list(prizes)}: {labels.passed_over(prizes, one)}", indent=2)
        if len(passed) > most_rows:
            say(f"…and {len(passed) - most_rows:,} more: the site and --json have them all.", "dim", 2)
    if results.flags:
        say("\nFlags for the jury", "bold")
        for flag in results.flags:
            say(f"{flag.call} ({flag.code}): {labels.finding(flag)}", indent=2)


def show_changes(changes: Sequence[Change], results: Results) -> None:
    labels = labels_of(results)
    if not changes:
        say("No score, rank or prize changes.")
    for change in sorted(changes, key=_only_ranks):  # one disqualification moves a whole category up
        say(f"{change.station}: {'; '.join(labels.change(change))}", indent=2)


def _only_ranks(change: Change) -> bool:
    before, after = change.before, change.after
    return before is not None and after is not None and replace(before, ranks=after.ranks) == after


def show_station(results: Results, entry: Entry, every_line: bool) -> None:
    labels = labels_of(results)
    country = labels.country(entry.country) if entry.country else None
    about = (entry.name, entry.locator, country, labels.category_of(entry), labels.status(entry))
    marks = (
        "expedition" if entry.expedition else None,
        entry.licence_class and f"class {entry.licence_class}",
    )
    say(f"{entry.call}: {', '.join(filter(None, (*about, *marks)))}", "bold")
    sums = Sums(ENGLISH, results.rules)
    titles = [figure.title for figure in sums.figures(entry.checked)]
    rows = [
        (
            band,
            entry.claimed.bands[band].score if band in entry.claimed.bands else 0,
            t.qsos,
            t.points,
            *(figure.value for figure in sums.figures(entry.checked, band)),
            t.score,
        )
        for band, t in entry.checked.bands.items()
    ]
    table("", ("Band", "Claimed", "QSOs", "Points", *titles, "Score"), rows)
    for working in sums.workings(entry.checked):
        say(working, indent=2)
    say(f"Score: {entry.tally().score:,}")
    standing = standings(results)[entry.station]
    for rank in standing.ranks:
        say(f"{labels.scope(rank.scope)}: {labels.place(rank.rank)}", indent=2)
    for prize in standing.prizes:
        say(f"Prize: {labels.place(prize.place)} in {labels.prize_list_named(prize.name)}", indent=2)
    flags = [flag for flag in results.flags if station_of(flag.call) == entry.station]
    for finding in [*flags, *(note for note in entry.notes if note not in flags)]:
        say(
            f"\n{'Flag' if finding in flags else 'Note'} ({finding.code}): {labels.finding(finding)}",
            "yellow",
        )
        for line_id in finding.lines:
            say(_located(results.lines[line_id]), "dim", 2)
    for decision in results.decisions:
        if decision.station == entry.station:
            say(f"\nDecision {decision.number}: {labels.decision(decision)} {decision.reason}", "cyan")
    show_lines(
        results, (line for line in results.lines_of(entry) if every_line or line.verdict not in COUNTING)
    )


def show_lines(results: Results, lines: Iterable[Line]) -> None:
    for line in lines:
        style = "green" if line.verdict in COUNTING else "red"
        say(f"\n{line.qso.call or '?'} on {line.band or '?'}: {line.verdict}, {line.points:,} points", style)
        notes = (f"{ENGLISH(f'verdicts.note-{note}')}." for note in line.notes)
        say(" ".join((explanation(line, results, ENGLISH), *notes)), indent=2)
        for each in filter(None, (line, results.partner_of(line))):
            say(_located(each), "dim", 2)


def _located(line: Line) -> str:
    return f"{line.file}:{line.qso.line} | {as_logged(line)}"
