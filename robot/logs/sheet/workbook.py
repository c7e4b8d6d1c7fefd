"""An Excel workbook's sheets as tab-separated text, a line for each row."""

import warnings
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from io import BytesIO
from typing import Any

import openpyxl

from robot.logs.limits import MAX_COLUMNS, MAX_QSOS, MAX_TEXT_BYTES, UnreadableError, too_big

_MOST_ROWS = MAX_QSOS + 1000  # with room for titles
_LONGEST_CELL = 300


def worksheets(data: bytes) -> list[tuple[str, str]]:
    """Each visible sheet's name and text."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not use
            book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = []
            room = MAX_TEXT_BYTES
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheets.append((sheet.title, "\n".join(_lines(sheet, room)).rstrip()))
                    room -= len(sheets[-1][1])
            return sheets
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise UnreadableError("damaged-workbook", meant_as_log=False) from error


def _lines(sheet: Any, room: int) -> Iterator[str]:
    sheet.reset_dimensions()  # the stated size is often wrong, in either direction
    for number, row in enumerate(sheet.iter_rows(max_col=MAX_COLUMNS, values_only=True), start=1):
        is_empty = row.count(None) == len(row)
        if number > _MOST_ROWS:
            if not is_empty:
                raise UnreadableError("too-many-qsos", limit=MAX_QSOS)
            if number > 2 * _MOST_ROWS:  # formatting may run down to the millionth row
                return
        line = "" if is_empty else "\t".join(map(_text, row)).rstrip("\t")
        room -= len(line)
        if room < 0:  # one shared string can be used in every cell
            raise too_big()
        yield line


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds()) // 60
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(value, datetime):
        value += timedelta(milliseconds=500)  # 13:05 may be stored as 13:04:59.999
        if value.year < 1905:
            return f"{value:%H:%M}"
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if isinstance(value, time):
        minutes = value.hour * 60 + value.minute + (value.second + value.microsecond / 1e6 > 59.5)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return " ".join(str(value)[:_LONGEST_CELL].replace('"', "''").split())
