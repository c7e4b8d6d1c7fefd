"""The signal report that was sent."""

from collections.abc import Iterable
from itertools import groupby

from robot.judging.crosscheck.settling.corrections import Corrections
from robot.judging.crosscheck.settling.testimony import AGREES, Agreement, Hearing, hear
from robot.judging.results import Line
from robot.judging.table import Table, instant

CODE = "report-corrected"
_FEW = 7  # partners who agree for each who does not; fewer dissenters than that are miscopies
_HABIT = 4  # other lines with one and the same report


def strength(report: str | None) -> str:
    """Readability and strength, without the tone. A signal report in dB is compared whole."""
    report = report or ""
    return report[:2] if report[:1].isdigit() else report


def differ(copied: str | None, sent: str | None) -> bool:
    """A report in dB says nothing against an RST."""
    if copied and sent and copied[0].isdigit() != sent[0].isdigit():
        return False
    return bool(sent) and strength(copied) != strength(sent)


def settle_reports(stations: Iterable[str], corrections: Corrections) -> None:
    table = corrections.table
    for station in stations if corrections.rules.exchange.report else ():
        sheets = table.sheets[station]
        disputed = [
            ours
            for sheet in sheets
            for ours, _ in sheet.disputed
            if _testimony(ours, table) not in (AGREES, None)
        ]
        if not disputed or not corrections.allowed(station, CODE):
            continue
        lines = _defaults(station, disputed, corrections) or _against_habit(station, disputed, table)
        stated = lines[0].sent.report if lines else None
        for line in lines:
            line.sent = line.sent._replace(report=_heard(line, table))
        if lines:
            corrections.note(
                CODE, lines, {"stated": stated, "report": lines[0].sent.report, "band": lines[0].band}
            )


def _heard(line: Line, table: Table) -> str | None:
    theirs = table.partner_of(line)
    return theirs.received.report if theirs else None


def _testimony(line: Line, table: Table) -> str | Agreement | None:
    """What the log has, where the partner heard something else."""
    if not (line.sent.report and _heard(line, table)):
        return None
    return strength(line.sent.report) if differ(_heard(line, table), line.sent.report) else AGREES


def _defaults(station: str, disputed: list[Line], corrections: Corrections) -> list[Line]:
    """The logger wrote one report on line after line, whatever was said. Some did get that one."""
    table = corrections.table
    found: dict[int, Line] = {}
    logs = [
        sorted(table.lines_of(station), key=instant),
        *(sheet.sequence() for sheet in table.sheets[station]),
    ]
    for lines in logs if len(disputed) > 1 else ():
        for _, stretch in groupby(lines, key=lambda line: strength(line.sent.report)):
            hearing: Hearing[str] = hear([list(stretch)], lambda line: _testimony(line, table))
            others = {partner for run in hearing.runs for partner in run.partners}
            many = len(others) >= corrections.needed and _FEW * len(others) >= len(hearing.agreeing)
            for run in hearing.runs if many else hearing.proven(corrections.needed):
                found |= {line.id: line for line in run.witnessed}
    return [found[line_id] for line_id in sorted(found)]


def _against_habit(station: str, disputed: list[Line], table: Table) -> list[Line]:
    """It gave everyone else one report, and this partner heard that one too."""
    odd = {line.id for line in disputed}
    usual = [strength(line.sent.report) for line in table.lines_of(station) if line.id not in odd]
    if len(usual) < _HABIT or len(set(usual)) > 1:
        return []
    return [line for line in disputed if strength(_heard(line, table)) == usual[0]]
