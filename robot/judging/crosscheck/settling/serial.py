"""The serial number that was sent."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import attrgetter

from robot.judging.crosscheck.series import rising, series_of
from robot.judging.crosscheck.settling.corrections import Corrections
from robot.judging.crosscheck.settling.testimony import AGREES, Agreement, Hearing, Run, hear, in_a_row
from robot.judging.results import Line
from robot.judging.table import BandLog, Table, instant, minutes_apart, place_of, sent_serial

RENUMBERED, MISTYPED, UNLIKE = "serials-renumbered", "serial-corrected", "false-data"
_FAR = 30  # minutes
_SHORT_LOG = 20  # pairs


def settle_serials(stations: Iterable[str], corrections: Corrections) -> None:
    table = corrections.table
    for station in stations if corrections.rules.exchange.serial else ():
        sheets = table.sheets[station]
        by_sheet = {
            sheet: [
                ours
                for ours, theirs in sheet.disputed
                if ours.sent.serial != theirs.received.serial and _shift(ours, table)
            ]
            for sheet in sheets
        }
        disputed = [line for lines in by_sheet.values() for line in lines]
        if not disputed:
            continue
        heard = _by_partners(sheets, corrections) if _may_be_renumbered(by_sheet, table) else {}
        heard |= _by_counting(station, disputed, table)
        for sheet, own in by_sheet.items():
            heard |= {x.id: _heard(x, table) for x in own if x.id not in heard and _mistyped(x, sheet, table)}
            if heard and (lines := [line for line in sheet.lines if line.id in heard]):
                _correct(sheet, lines, heard, corrections)


def _heard(line: Line, table: Table) -> int:
    """Nothing, where the partner's line may be another QSO: far off, and with the other number wrong too."""
    theirs = table.partner_of(line)
    if theirs is None or (theirs.sent.serial != line.received.serial and minutes_apart(line, theirs) > _FAR):
        return 0
    return theirs.received.serial or 0


def _shift(line: Line, table: Table) -> int:
    heard = _heard(line, table)
    return heard - line.sent.serial if heard and line.sent.serial else 0


def _testimony(line: Line, table: Table) -> int | Agreement | None:
    heard, sent = _heard(line, table), line.sent.serial
    return (heard - sent or AGREES) if heard and sent else None


def _by_partners(sheets: list[BandLog], corrections: Corrections) -> dict[int, int]:
    """Partners in a row do not miscopy by the same amount, nor into a series of their own that rises."""
    table = corrections.table
    heard: dict[int, int] = {}
    logs = [sheet.sequence() for sheet in sheets]
    shifts: Hearing[int] = hear(logs, lambda line: _testimony(line, table))

    def renumbered_to_the_end(run: Run[int]) -> bool:
        return run.to_end and len(run.partners) > 1

    for run in shifts.proven(corrections.needed, renumbered_to_the_end):
        if len(run.witnessed) > 1 or run.to_end:  # one alone between lines that agree is a miscopy
            heard |= {
                line.id: line.sent.serial + run.value
                for line in run.covered
                if _shift(line, table) and line.sent.serial and line.sent.serial + run.value > 0
            }
            heard |= {line.id: _heard(line, table) for line in run.witnessed}
    tails = [_rising_tail(lines, table) for lines in logs]
    # One series on the air may have run through several bands' logs.
    for series in (*tails, _rising(sorted((line for tail in tails for line in tail), key=instant), table)):
        if len({line.worked for line in series}) >= corrections.needed:
            heard |= {line.id: _heard(line, table) for line in series}
    return heard


def _may_be_renumbered(disputed: dict[BandLog, list[Line]], table: Table) -> bool:
    """Two in a row differ alike, or a log's last partners disagree."""
    last = [
        {ours.id for ours, _ in sheet.pairs[-2:]} & {line.id for line in lines}
        for sheet, lines in disputed.items()
    ]
    rows = (pair for lines in disputed.values() for pair in in_a_row(lines, table))
    return sum(map(len, last)) > 1 or any(_shift(one, table) == _shift(other, table) for one, other in rows)


def _rising_tail(lines: Sequence[Line], table: Table) -> list[Line]:
    """After the last line on which a partner agrees: those whose partners heard a series that rises."""
    agreed = max((n for n, line in enumerate(lines) if _testimony(line, table) is AGREES), default=-1)
    floor = _heard(lines[agreed], table) if agreed >= 0 else 0
    tail = [line for line in lines[agreed + 1 :] if _shift(line, table) and _heard(line, table) > floor]
    return _rising(tail, table)


def _rising(lines: list[Line], table: Table) -> list[Line]:
    return [lines[place] for place in rising([_heard(line, table) for line in lines])]


def _by_counting(station: str, disputed: list[Line], table: Table) -> dict[int, int]:
    """The partner heard the line's own place in the log, counted on its band or over all bands.

    That holds only if every partner who agrees with the log heard the same count.
    """
    sheets = table.sheets[station]
    heard: dict[int, int] = {}
    if 4 * len(disputed) < sum(len(sheet.pairs) for sheet in sheets) - _SHORT_LOG:
        return heard  # a wrong count would show in far more of them
    by_time = sorted(table.lines_of(station), key=instant)
    for lines in (by_time, *([line for line in by_time if line.band is sheet.band] for sheet in sheets)):
        counted = list(enumerate(lines, 1))
        if all(line.sent.serial == n for n, line in counted if _testimony(line, table) is AGREES):
            heard |= {line.id: n for n, line in counted if _shift(line, table) and _heard(line, table) == n}
    # Against a log whose own numbers count up well, one partner who hits the count may do so by chance.
    alone = len({table.lines[line_id].worked for line_id in heard}) == 1
    return {} if alone and all(_is_orderly(lines) for lines in series_of(by_time)) else heard


def _is_orderly(lines: Sequence[Line]) -> bool:
    return all(sent_serial(earlier) < sent_serial(later) for earlier, later in pairwise(lines))


def _mistyped(line: Line, sheet: BandLog, table: Table) -> bool:
    """The log's own sequence has no room for its number, and has room for the one that was heard."""
    place, lines, sent = (
        bisect_left(sheet.lines, line.id, key=attrgetter("id")),
        sheet.lines,
        line.sent.serial or 0,
    )
    before, last = sent_serial(lines[place - 1]) if place else 0, place == len(lines) - 1
    if sent == before + 1 if last else before < sent < sent_serial(lines[place + 1]) and (place or sent == 1):
        return False
    heard = _heard(line, table)
    series = next(each for each in series_of(table.lines_of(line.station)) if any(x is line for x in each))
    # A wrong time puts a line out of order too, so the file's own order must show it as well.
    orders = [series] if len(series) > len(sheet.lines) else [series, sheet.sequence()]
    return all(_fits_better(heard, line, list(filter(sent_serial, lines)), table) for lines in orders)


def _fits_better(heard: int, line: Line, lines: list[Line], table: Table) -> bool:
    if any(each.sent.serial == heard and not _shift(each, table) for each in lines):
        return False
    logged = [0, *map(sent_serial, lines)]
    mended = [0, *(heard if each is line else sent_serial(each) for each in lines)]
    if len(rising(mended)) != len(rising(logged)):
        return len(rising(mended)) > len(rising(logged))
    # Both numbers rise. The one that was heard must close the only kind of gap that the log has.
    place = place_of(line, lines) + 1
    steps = [after - before for before, after in pairwise(mended)]
    return set(steps[place - 1 : place + 1]) == {1} and 5 * steps.count(1) >= 4 * len(steps) > 4


def _correct(sheet: BandLog, lines: list[Line], heard: dict[int, int], corrections: Corrections) -> None:
    table = corrections.table
    believed = [line for line in lines if heard[line.id] == _heard(line, table)]
    sent = [sent_serial(line) for line in sheet.sequence() if line.sent.serial]
    if len({line.worked for line in believed}) < 2:
        code = MISTYPED
    else:
        code = RENUMBERED if 3 * len(rising(sent)) > 2 * len(sent) else UNLIKE
    if not believed or not corrections.allowed(sheet.station, code):
        return
    facts = {
        "band": sheet.band,
        "stated": believed[0].sent.serial,
        "serial": heard[believed[0].id],
        "believed": 1,
    }
    for line in lines:
        line.sent = line.sent._replace(serial=heard[line.id])
    corrections.note(code, believed, facts)
