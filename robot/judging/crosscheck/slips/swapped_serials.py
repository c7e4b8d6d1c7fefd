"""Sent and received serials in each other's columns."""

from itertools import pairwise

from robot.judging.results import Finding
from robot.judging.table import BandLog, Table
from robot.radio.band import Band
from robot.rules.model import Rules

_SHORT_LOG = 20  # pairs; in a short log, many QSOs have the same number both ways


def mend_serials(table: Table, rules: Rules) -> None:
    if not rules.exchange.serial:
        return
    # A swapped log makes its partners look swapped too, so the clearest case is mended first.
    suspects = [
        sheet
        for sheet in table.all_sheets()
        if 4 * len(sheet.disputed) > len(sheet.pairs) - _SHORT_LOG and sheet.disputed
    ]
    backward = {sheet: runs_backward(sheet) for sheet in suspects}
    unmended = {(sheet.station, sheet.band) for sheet in suspects if backward[sheet] > 0}
    for sheet in sorted(suspects, key=lambda sheet: (-backward[sheet], -_margin(sheet, unmended))):
        needed = {1: 1, 0: rules.judging.slip_min_qsos}.get(backward[sheet])
        if needed is not None and _margin(sheet, unmended) >= needed:
            unmended.discard((sheet.station, sheet.band))
            for line in sheet.lines:
                sent, received = line.sent, line.received
                line.sent = sent._replace(serial=received.serial)
                line.received = received._replace(serial=sent.serial)
            table.notes.append(Finding(sheet.station, "serials-swapped", {"band": sheet.band}))


def _margin(sheet: BandLog, unmended: set[tuple[str, Band | None]]) -> int:
    """Pairs that agree only once the columns are swapped, less those that agree only as they are."""
    margin = 0
    for ours, theirs in sheet.pairs:
        sent, received = ours.sent.serial, ours.received.serial
        if sent != received and (theirs.station, theirs.band) not in unmended:  # two such logs agree
            margin += (sent, received) == (theirs.sent.serial, theirs.received.serial)
            margin -= sent == theirs.received.serial
    return margin


def runs_backward(sheet: BandLog) -> int:
    """1 if it is the received column that counts up by one, -1 if it is the sent column, else 0."""
    sent = _steps([line.sent.serial for line in sheet.lines])
    received = _steps([line.received.serial for line in sheet.lines])
    return (received > sent) - (received < sent)


def _steps(serials: list[int | None]) -> int:
    return sum(before is not None and after == before + 1 for before, after in pairwise([0, *serials]))
