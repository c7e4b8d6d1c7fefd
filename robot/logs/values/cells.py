"""An exchange from the labelled fields of EDI, ADIF or a sheet, where a value may be in the wrong one."""

import re

from robot.logs.builder import LogBuilder
from robot.logs.model import Exchange
from robot.logs.values.exchange import MOST_WORDS, best_roles, read_exchange, shapes_of
from robot.logs.values.fields import is_blank, read_joined, read_locator, read_report, read_serial
from robot.logs.values.words import split_words
from robot.radio.locator import is_locator


def exchange_in_cells(
    draft: LogBuilder, line: int, report: str, serial: str, locator: str, free: str = ""
) -> Exchange:
    """`free` is a field for the whole exchange. It fills in what the others lack."""
    found = Exchange(read_report(report), read_serial(serial), read_locator(locator))
    if found.report is None and not is_blank(report):
        found = _from_wrong_cell(draft, line, found, report, "R")
    if not is_blank(serial) and read_serial(serial) is None:
        found = _from_wrong_cell(draft, line, found, serial, "S")
    if found.locator and not is_locator(found.locator):
        spare = _by_shape(draft, line, locator, "L")
        if spare.locator and is_locator(spare.locator):
            draft.note("misplaced-value", line, text=locator)
            found = _filled(found._replace(locator=None), spare)
    if free:
        # Free text may hold anything, such as a name or a district: what is not understood is no fault.
        spare = _by_shape(draft, line, free, "SL" if found.report else "RSL")
        if spare.locator and found.locator == spare.locator[:4]:
            found = found._replace(locator=None)
        found = _filled(found, spare)
    return found


def _from_wrong_cell(draft: LogBuilder, line: int, found: Exchange, text: str, role: str) -> Exchange:
    if joined := read_joined(text):
        spare = Exchange(*joined)
    else:
        spare = _by_shape(draft, line, re.sub(r"/[A-Za-z]$", "", text), role + "L")
    if role == "R" and spare.report is None:
        spare = spare._replace(serial=None)
    mended = _filled(found, spare)
    if mended == found:
        draft.warn("unreadable-exchange", line, text=text)
    else:
        draft.note("misplaced-value", line, text=text)
    return mended


def _by_shape(draft: LogBuilder, line: int, text: str, likely: str) -> Exchange:
    """Reports no problems. A word that is too short even for a mistyped locator is dropped."""
    words = split_words(text[:80].split())[0][:MOST_WORDS]
    spare = read_exchange(
        LogBuilder("", draft.hints), line, words, best_roles((shapes_of(words),), likely)[1]
    )
    if spare.locator and not is_locator(spare.locator) and len(spare.locator) < 5:
        return spare._replace(locator=None)
    return spare


def _filled(found: Exchange, spare: Exchange) -> Exchange:
    serial = spare.serial if found.serial is None else found.serial
    return Exchange(found.report or spare.report, serial, found.locator or spare.locator)
