"""Rebuild the log of each station that sent none, and find the lines that miscopied it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise
from operator import attrgetter

from rapidfuzz.distance import OSA

from robot.judging.chance import chance
from robot.judging.crosscheck.absent import logs_with, sightings_of
from robot.judging.crosscheck.series import conflicts, rising
from robot.judging.inspection.line_rules import usable
from robot.judging.results import Line
from robot.judging.table import Table
from robot.radio.band import Band
from robot.rules.model import Rules

PROOF = 10  # docs/judging.md has the weights
_PLAUSIBLE = 6
_SUSPICION = 5
_EXACT_FIT = 4
_LIKENESS = {1: 4, 2: 2, 3: 0}  # by the number of edits
_MISCOPY_RATE = 0.08  # of serials; real logs have 0.06
_RARELY = 0.005
_RARE = 2  # logs that have the call
_MOST_PER_HOUR = 30  # QSOs that a station makes unheard by those who sent logs


@dataclass(frozen=True, slots=True)
class NearCall:
    line: Line
    station: str  # the better known one that it may be
    proven: bool
    likely: bool  # a step short of proof


@dataclass(slots=True)
class Rebuilding:
    near_calls: list[NearCall] = field(default_factory=list)
    # By the log that claims them.
    out_of_order: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))
    compared: Counter[str] = field(default_factory=Counter)


def rebuild_absent(table: Table, rules: Rules) -> Rebuilding:
    found = Rebuilding(list(_near_calls(table, rules)))
    for near in found.near_calls:
        if near.proven:
            near.line.true_call = near.station
    if rules.exchange.serial:
        _check_serials(table, found)
    return found


def _is_absent(line: Line, table: Table) -> bool:
    return line.partner_id is None and line.band is not None and line.worked not in table.logged[line.band]


def _near_calls(table: Table, rules: Rules) -> Iterator[NearCall]:
    length = rules.exchange.locator
    known: dict[str, list[tuple[str, str]]] = defaultdict(list)  # each station with its locator
    rare: list[list[Line]] = []
    for station, claims in list(table.claims.items()):
        # Most are known from the first few lines, and there are hundreds of thousands.
        sample = claims[:12]
        logs = len(logs_with(sample))
        if logs <= _RARE and station and station not in table.spans:
            rare.append([line for line in claims if _is_absent(line, table)])
        if logs > 1:
            text = Counter(line.received.locator for line in sample).most_common(1)[0][0]
            if locator := usable(text, length):
                for key in _near(locator):
                    known[key].append((station, locator))
    for lines in filter(None, rare):
        copied = usable(lines[0].received.locator, length) or ""
        weighed = [
            ([_weight(line, station, locator, table, rules) for line in lines], station)
            for station, locator in dict.fromkeys(
                each for key in _near(copied) for each in known.get(key, ())
            )
            if 0 < OSA.distance(lines[0].worked, station) <= (3 if copied == locator and length == 6 else 1)
        ]
        weights, station = max(weighed, key=lambda each: (min(each[0]), each[1]), default=([0], ""))
        # One line that cannot be the other station's shows that the call is real. Without serials nothing
        # proves a miscopy, but the jury may still want to see it.
        if min(weights) >= _SUSPICION:
            proven = min(weights) >= _PLAUSIBLE and max(weights) + 2 * (len(lines) > 1) >= PROOF
            likely = min(weights) >= PROOF - 1
            yield from (NearCall(line, station, proven and rules.exchange.serial, likely) for line in lines)


def _near(locator: str) -> set[str]:
    """Keys that two locators share if they differ in one of the last two characters at most."""
    return {locator[:5], f"{locator[:4]}?{locator[5:]}"}


def _weight(line: Line, station: str, locator: str, table: Table, rules: Rules) -> int:
    assert line.band is not None
    if station in table.logged[line.band] or station == line.station:
        return 0  # its own log would show it
    sightings = sightings_of(station, table)
    same_band = [each for each in sightings if each.band is line.band]
    others = logs_with(sightings) - {line.station}
    if len(others) < 2 * len(logs_with(table.claims[line.worked])):
        return 0
    place = (3 if len(locator) == 6 else 1) * (line.received.locator or "").startswith(locator)
    witnesses = (len(others) >= 3) + (len(others) >= 5)
    fit = _serial_fit(line, same_band)
    if table.contacts(line.station, line.band, station):
        # The log has both calls. They are two stations, unless the number is the very one that is missing.
        if fit < _EXACT_FIT:
            return 0
        fit = 1
    return _LIKENESS[OSA.distance(line.worked, station)] + place + witnesses + fit


def _given(sightings: list[Line]) -> list[tuple[int, datetime]]:
    """The numbers that a station gave, in order, without those that the rest contradict."""
    heard = sorted(
        (each.time, each.received.serial) for each in sightings if each.time and each.received.serial
    )
    return [heard[place][::-1] for place in rising([serial for _, serial in heard])]


def _serial_fit(line: Line, sightings: list[Line]) -> int:
    serial, given = line.received.serial, _given(sightings)
    if not (serial and line.time and given):
        return 0
    if conflicts(serial, line.time, given):
        return -3
    below, above = [each for each in given if each[0] < serial], [each for each in given if each[0] > serial]
    if below and above:
        room = above[0][0] - below[-1][0] - 1
        return _EXACT_FIT if room == 1 else 3 if room <= 10 else 2
    number, time = below[-1] if below else above[0]
    steps, hours = abs(serial - number), abs((line.time - time).total_seconds()) / 3600
    return 2 if steps == 1 else 1 if steps <= 3 + _MOST_PER_HOUR * hours else 0


def fits(line: Line, table: Table) -> bool:
    """Whether the serial that it copied has its place among those that other logs have of that station."""
    others = [each for each in table.claims[line.worked] if each.band is line.band and each is not line]
    return _serial_fit(line, others) > 0


def _check_serials(table: Table, found: Rebuilding) -> None:
    compared: list[Line] = []
    for station, claims in table.claims.items():
        by_band: dict[Band | None, list[Line]] = defaultdict(list)
        if len(claims) >= 3 and any(station not in logs for logs in table.logged.values()):
            for line in claims:
                if line.partner_id is None and line.time and line.received.serial and not line.true_call:
                    by_band[line.band].append(line)
        for band, lines in by_band.items():
            if len(lines) >= 3 and band and station not in table.logged[band]:
                lines.sort(key=attrgetter("time"))
                compared += lines
                for line in out_of_order(lines):
                    found.out_of_order[line.station].append(line)
    found.compared.update(map(attrgetter("station"), compared))


def out_of_order(lines: Sequence[Line]) -> Iterator[Line]:
    """Of one station's numbered sightings on a band, in order of time: those that two others contradict.

    Against only one, either may be the one that is wrong.
    """
    numbers = [line.received.serial or 0 for line in lines]
    falls = [place for place, (before, after) in enumerate(pairwise(numbers)) if after <= before]
    for place in sorted({*falls, *(place + 1 for place in falls)}):
        number, time = numbers[place], lines[place].time
        below = place > 1 and number <= min(numbers[place - 2 : place])
        above = place < len(lines) - 2 and number >= max(numbers[place + 1 : place + 3])
        if time and (below or above):
            near = (n for n in range(max(0, place - 3), min(len(lines), place + 4)) if n != place)
            if conflicts(number, time, ((numbers[n], when) for n in near if (when := lines[n].time))) > 1:
                yield lines[place]


def is_out_of_line(station: str, found: Rebuilding) -> bool:
    count = len(found.out_of_order.get(station, ()))
    return count >= 3 and chance(count, found.compared[station], _MISCOPY_RATE) < _RARELY
