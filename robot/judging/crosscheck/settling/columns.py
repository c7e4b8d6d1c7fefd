"""What was sent and what was received, in each other's columns."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Literal

from robot.judging.crosscheck.settling.corrections import Corrections
from robot.judging.crosscheck.settling.testimony import AGREES, Agreement, Hearing, Run, hear
from robot.judging.results import Line
from robot.judging.table import BandLog, Table

Field = Literal["serial", "report"]
_CODES: dict[Field, str] = {"serial": "serials-swapped", "report": "reports-swapped"}


def settle_columns(stations: Iterable[str], corrections: Corrections) -> None:
    table, exchange = corrections.table, corrections.rules.exchange
    sheets = [sheet for station in stations for sheet in table.sheets[station]]
    for field, code in _CODES.items():
        counts = {sheet: sum(_crossed(*pair, field) for pair in sheet.disputed) for sheet in sheets}
        suspects = [sheet for sheet in sheets if counts[sheet] and getattr(exchange, field)]
        # A swapped log makes its partners look swapped too, so the clearest case comes first.
        for sheet in sorted(suspects, key=lambda sheet: (-runs_backward(sheet), -counts[sheet])):
            if corrections.allowed(sheet.station, code):
                _settle(sheet, field, corrections)


def _crossed(ours: Line, theirs: Line, field: Field) -> bool:
    sent, received = getattr(ours.sent, field), getattr(ours.received, field)
    same = (sent, received) == (getattr(theirs.sent, field), getattr(theirs.received, field))
    return same and sent != received and None not in (sent, received)


def _testimony(line: Line, field: Field, table: Table) -> bool | Agreement | None:
    theirs, sent = table.partner_of(line), getattr(line.sent, field)
    if theirs is None or sent == getattr(line.received, field):
        return None
    if _crossed(line, theirs, field):
        return True
    return AGREES if sent == getattr(theirs.received, field) else None


def _settle(sheet: BandLog, field: Field, corrections: Corrections) -> None:
    sequence = sheet.sequence()
    hearing: Hearing[bool] = hear([sequence], lambda line: _testimony(line, field, corrections.table))

    def gain(lines: Iterable[Line]) -> int:
        """How much better the sent numbers count up once these lines are swapped."""
        ids = {line.id for line in lines}
        swapped = [(line.received if line.id in ids else line.sent).serial for line in sequence]
        return _order(swapped) - _order([line.sent.serial for line in sequence]) if field == "serial" else 0

    def best(run: Run[bool]) -> list[Line]:
        return max(([*run.covered, *run.beside], run.covered, run.witnessed), key=gain)

    runs = hearing.proven(corrections.needed, lambda run: gain(best(run)) > 0)
    lines = [line for run in runs for line in best(run)]
    if field == "report":  # partners who copied the log's value would lose by it
        lines = [line for line in lines if _testimony(line, field, corrections.table)]
    if not lines or gain(lines) < 0:
        return
    for line in lines:
        sent, received = line.sent, line.received
        line.sent = sent._replace(**{field: getattr(received, field)})
        line.received = received._replace(**{field: getattr(sent, field)})
    saved = [line for run in runs for line in run.witnessed]
    turning = [*saved, *filter(None, map(corrections.table.partner_of, saved))]
    some = field == "report" or len(lines) < len(sequence) - len(hearing.agreeing)
    corrections.note(_CODES[field], lines, {"band": sheet.band, "some": int(some)}, turning)


def _order(serials: list[int | None]) -> int:
    numbers = [0, *filter(None, serials)]
    return sum((after == before + 1) + (after > before) for before, after in pairwise(numbers))


def runs_backward(sheet: BandLog) -> int:
    """1 if it is the received column that counts up by one, -1 if it is the sent column, else 0."""
    sent = _steps([line.sent.serial for line in sheet.lines])
    received = _steps([line.received.serial for line in sheet.lines])
    return (received > sent) - (received < sent)


def _steps(serials: list[int | None]) -> int:
    return sum(before is not None and after == before + 1 for before, after in pairwise([0, *serials]))
