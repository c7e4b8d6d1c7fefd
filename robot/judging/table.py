"""All the logs on the jury's table, and the ways to look a line up."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from robot.judging.entrant import Entrant
from robot.judging.filed import Filed
from robot.judging.results import Finding, Line
from robot.logs.model import Qso
from robot.radio.band import Band
from robot.radio.call import station_of

Contacts = Mapping[str, Sequence[Line]]  # by the station worked


@dataclass(slots=True, eq=False)
class BandLog:
    """One file's lines on one band: the unit that a whole-log slip affects."""

    station: str
    filed: Filed
    band: Band | None
    lines: list[Line]
    pairs: list[tuple[Line, Line]] = field(default_factory=list)  # its sure pairs, its own line first
    disputed: list[tuple[Line, Line]] = field(default_factory=list)  # where the partner copied otherwise


class Table:
    def __init__(self, entrants: Iterable[Entrant]) -> None:
        self.lines: list[Line] = []
        self.sheets: dict[str, list[BandLog]] = {}
        self.spans: dict[str, tuple[int, int]] = {}  # where each station's lines are
        self.notes: list[Finding] = []
        self.logged: dict[Band, dict[str, Contacts]] = defaultdict(dict)  # then by the log's station
        self.claims: dict[str, list[Line]] = defaultdict(list)  # the lines that name a station
        self.repeats: dict[tuple[str, Band], list[list[Line]]] = {}  # a log's lines for one station
        for entrant in entrants:
            first = len(self.lines)
            self.sheets[entrant.station] = [sheet for filed in entrant.logs for sheet in self._add(filed)]
            self.spans[entrant.station] = first, len(self.lines)
            self.index(entrant.station)

    def _add(self, filed: Filed) -> list[BandLog]:
        station, file, claims = filed.station, filed.log.file, self.claims
        qsos: Sequence[Qso] = filed.log.qsos
        if filed.replaced:
            qsos = [qso for qso in qsos if qso.band not in filed.replaced]
        lines = [
            Line(
                station, file, qso, station_of(qso.call or ""), qso.time, qso.band, qso.sent, qso.received, n
            )
            for n, qso in enumerate(qsos, len(self.lines))
        ]
        self.lines += lines
        by_band: dict[Band | None, list[Line]] = defaultdict(list)
        for line in lines:
            by_band[line.band].append(line)
            claims[line.worked].append(line)
        return [BandLog(station, filed, band, by_band[band]) for band in sorted(by_band, key=str)]

    def index(self, station: str) -> None:
        """Enter a station's sheets under their present bands."""
        for logs in self.logged.values():
            logs.pop(station, None)
        sheets = self.sheets[station]
        for band in dict.fromkeys(sheet.band for sheet in sheets if sheet.band):
            lines = [line for sheet in sheets if sheet.band is band for line in sheet.lines]
            contacts: dict[str, Sequence[Line]] = {line.worked: (line,) for line in lines}
            repeats: dict[str, list[Line]] = defaultdict(list)
            for line in lines if len(contacts) < len(lines) else ():
                if contacts[line.worked][0] is not line or line.worked in repeats:
                    repeats[line.worked].append(line)
            self.logged[band][station] = contacts | repeats if repeats else contacts
            self.repeats[station, band] = list(repeats.values())

    def all_sheets(self) -> list[BandLog]:
        return [sheet for sheets in self.sheets.values() for sheet in sheets]

    def lines_of(self, station: str) -> list[Line]:
        first, end = self.spans[station]
        return self.lines[first:end]

    def contacts(self, station: str, band: Band, worked: str) -> Sequence[Line]:
        return self.logged[band].get(station, {}).get(worked, ())

    def is_bust(self, line: Line) -> bool:
        return line.partner_id is not None and self.lines[line.partner_id].station != line.worked


def join(one: Line, other: Line) -> None:
    one.partner_id, other.partner_id = other.id, one.id


def instant(line: Line) -> float:
    """For sorting: a line without a time comes first."""
    return line.time.timestamp() if line.time else 0


def minutes_apart(one: Line, other: Line) -> float:
    if one.time is None or other.time is None:
        return float("inf")
    return abs((one.time - other.time).total_seconds()) / 60
