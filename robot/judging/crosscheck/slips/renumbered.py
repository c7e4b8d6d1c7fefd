"""Sent serials that were renumbered after the contest, so that the log no longer shows what was sent."""

from itertools import groupby

from robot.judging.results import Finding, Line
from robot.judging.table import Table
from robot.logs.problem import Facts
from robot.rules.model import Rules


def mend_numbering(table: Table, rules: Rules) -> None:
    """Several partners in a row do not miscopy by the same amount: they are believed."""
    if not rules.exchange.serial:
        return
    needed = rules.judging.slip_min_qsos
    for sheet in table.all_sheets():
        disputed = [shift for pair in sheet.disputed if (shift := _shift(*pair))]
        if len(disputed) - len(set(disputed)) < needed - 1:
            continue  # no shift recurs often enough
        shifts = [_shift(*pair) for pair in sheet.pairs]
        mended: list[tuple[Line, Line]] = []
        start = 0
        for shift, run in groupby(shifts):
            end = start + len(list(run))
            if shift and end - start >= needed:
                mended += sheet.pairs[start:end]
            start = end
        for ours, theirs in mended:
            ours.sent = ours.sent._replace(serial=theirs.received.serial)
        if mended:
            facts: Facts = {"band": sheet.band, "count": len(mended)}
            evidence = tuple(theirs.id for _, theirs in mended)
            table.notes.append(Finding(sheet.station, "serials-renumbered", facts, evidence))


def _shift(ours: Line, theirs: Line) -> int:
    sent, heard = ours.sent.serial, theirs.received.serial
    return heard - sent if sent and heard else 0
