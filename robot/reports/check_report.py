"""An entrant's check report: what was lost, why, and what it cost. The mail and the site both show it."""

from collections import defaultdict
from dataclasses import dataclass

from robot.judging.results import COUNTING, Entry, Line, QsoNote, Results, Tally
from robot.logs.model import Exchange
from robot.radio.band import Band
from robot.radio.locator import square_of
from robot.reports.words import utc


@dataclass(frozen=True, slots=True)
class Difference:
    """A QSO that does not count, or that counts only since the cross-check."""

    line: Line
    partner: Line | None
    points: int  # checked less claimed
    square: str | None  # the square that went, or came, with it


@dataclass(frozen=True, slots=True)
class BandReport:
    """claimed.points - points_lost + points_regained = checked.points"""

    band: Band
    claimed: Tally
    checked: Tally
    points_lost: int
    points_regained: int


@dataclass(frozen=True, slots=True)
class CheckReport:
    entry: Entry
    bands: tuple[BandReport, ...]
    lost: tuple[Difference, ...]
    regained: tuple[Difference, ...]
    noted: dict[QsoNote, list[Line]]  # QSOs that count in spite of something
    miscopies: tuple[Line, ...]  # other stations' lines


def check_report(results: Results, entry: Entry) -> CheckReport:
    lines = results.lines_of(entry)
    changed = {  # each square is charged to one QSO
        band: set(tally.squares) ^ set(entry.claimed.bands.get(band, Tally()).squares)
        for band, tally in entry.checked.bands.items()
    }
    lost: list[Difference] = []
    regained: list[Difference] = []
    noted: dict[QsoNote, list[Line]] = defaultdict(list)
    for line in lines:
        if line.verdict not in COUNTING or line.points != line.claimed:
            points = line.points - line.claimed
            square = square_of((line.points and line.true_locator) or line.received.locator or "")
            pending = changed.get(line.band, set()) if line.band and points else set()
            charged = square if square in pending else None
            pending.discard(square)
            difference = Difference(line, results.partner_of(line), points, charged)
            (regained if line.verdict in COUNTING else lost).append(difference)
        if line.verdict in COUNTING:
            for note in line.notes:
                if note is not QsoNote.OTHER_SUFFIX:  # as often the partner's doing, and it costs nothing
                    noted[note].append(line)
    bands = tuple(
        BandReport(
            band,
            entry.claimed.bands.get(band, Tally()),
            checked,
            points_lost=-sum(d.points for d in lost if d.line.band is band),
            points_regained=sum(d.points for d in regained if d.line.band is band),
        )
        for band, checked in entry.checked.bands.items()
    )
    miscopies = tuple(results.miscopies_of(entry))
    return CheckReport(entry, bands, tuple(lost), tuple(regained), dict(noted), miscopies)


def as_logged(line: Line) -> str:
    """The line from its values alone: the file's own text may hold anything."""
    qso = line.qso
    parts = (
        qso.khz or qso.band or "?",
        qso.mode,
        utc(qso.time) if qso.time else "?",
        qso.own_call or line.station,
        _exchange(qso.sent),
        qso.call or "?",
        _exchange(qso.received),
    )
    return " ".join(str(part) for part in parts if part)


def _exchange(exchange: Exchange) -> str:
    serial = None if exchange.serial is None else f"{exchange.serial:03d}"
    return " ".join(part for part in (exchange.report, serial, exchange.locator) if part)
