"""Flag a log that costs many of its partners their QSOs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from robot.judging.results import Entry, Finding, Line, Verdict
from robot.judging.table import Table
from robot.logs.problem import Facts
from robot.radio.band import Band
from robot.rules.model import Rules

_CAUSES = {
    Verdict.NOT_IN_LOG: "missing-qsos",
    Verdict.BUSTED_SERIAL: "false-data",
    Verdict.BUSTED_LOCATOR: "false-data",
}


def damage_flags(table: Table, entries: Mapping[str, Entry], rules: Rules) -> Iterator[Finding]:
    losses: dict[tuple[str, Band, str], list[Line]] = defaultdict(list)
    for line in [line for line in table.lines if not line.points]:
        if line.verdict in _CAUSES and line.band and line.worked in table.logged[line.band]:
            losses[line.worked, line.band, _CAUSES[line.verdict]].append(line)
    judging = rules.judging
    for (station, band, code), victims in sorted(losses.items()):
        count = len({line.station for line in victims})
        if count < judging.damage_min_partners:
            continue
        partners = len({claim.station for claim in table.claims[station] if claim.band is band})
        gaps, fitting = _gaps(table.lines_of(station), victims) if code == "missing-qsos" else (0, 0)
        if code == "false-data":  # partners do miscopy, so it takes more to blame the sender
            damaging = count >= max(judging.damage_share, 0.5) * partners
        else:  # and less, where the log's own numbering shows that QSOs were taken out
            proven = fitting >= judging.damage_min_partners
            damaging = count >= judging.damage_share * partners / (2 if proven else 1)
        if damaging:
            facts: Facts = {
                "band": band,
                "count": count,
                "partners": partners,
                "gaps": gaps,
                "fitting": fitting,
            }
            yield Finding(entries[station].call, code, facts, tuple(line.id for line in victims))


def _gaps(lines: list[Line], victims: list[Line]) -> tuple[int, int]:
    """How many numbers the log's serials skip, and how many of the lost QSOs had one of them."""
    sent = {line.sent.serial for line in lines if line.band is victims[0].band and line.sent.serial}
    last = max(sent, default=0)
    heard = [victim.received.serial or 0 for victim in victims]
    return last - len(sent), sum(0 < serial < last and serial not in sent for serial in heard)
