"""ADIF, in its usual form (.adi) and as XML (.adx)."""

import re
from collections import Counter
from collections.abc import Iterator

from robot.logs.builder import LogBuilder
from robot.logs.limits import Budget, UnreadableError, check_qso_count
from robot.logs.model import Format, Hints, Log, Qso
from robot.logs.values.category import read_watts
from robot.logs.values.cells import exchange_in_cells
from robot.logs.values.fields import Frequency, read_call, read_frequency, read_locator, read_mode
from robot.logs.values.header import add_entry, read_header
from robot.radio.call import is_call

_TAG = r"<(/?\w{1,60})(?::[ ]?([0-9]{1,7})(?::\w?)?)?>"
_LONGEST_VALUE = 300
_TAGS_PER_LINE = 5  # for the budget, since a whole file may be one line
_VIA = {"RPT": "repeater", "SAT": "satellite", "EME": "eme"} | dict.fromkeys(
    ("ECH", "IRL", "INTERNET"), "internet"
)
_ABOUT_THE_STATION = {
    "STATION_CALLSIGN": "call",
    "MY_GRIDSQUARE": "locator",
    "MY_NAME": "name",
    "CONTEST_ID": "contest",
    "MY_STREET": "address",
    "MY_POSTAL_CODE": "address",
    "MY_CITY": "address",
}
_TYPED_HEADER = re.compile(r"^(CALLSIGN|GRID-LOCATOR|NAME|ADDRESS|SOAPBOX|CONTEST): *([^<\n]+)", re.MULTILINE)
_LONGEST_PREAMBLE = 2000
_RECEIVED_TEXT = ("SRX_STRING", "APP_N1MM_EXCHANGE1", "APP_DXLOG_RCVD")
_Record = dict[str, str]


def read_adif(file: str, text: str, hints: Hints, pasted: bool, budget: Budget) -> Log | None:
    budget.spend_lines(max(0, text.count("<") // _TAGS_PER_LINE - text.count("\n")))
    draft = LogBuilder(file, hints)
    records = list(_records(draft, text))
    if pasted and len(records) < (1 if "<EOH>" in text.upper() else 3):
        return None
    if not records and not draft.entries:
        raise UnreadableError("empty-log")
    for name, label in _ABOUT_THE_STATION.items():
        if values := [record[name] for _, record in records if name in record]:
            add_entry(draft.entries, label, Counter(values).most_common(1)[0][0])
    if watts := max(filter(None, (read_watts(record.get("TX_PWR", "")) for _, record in records)), default=0):
        add_entry(draft.entries, "power", f"{watts:g}")
    for label, value in _TYPED_HEADER.findall(
        text[:_LONGEST_PREAMBLE]
    ):  # added by hand, as a receipt advises
        add_entry(draft.entries, label, value)
    if "call" not in draft.entries:  # the standard's own fallbacks
        calls = (r.get(name, "") for name in ("OPERATOR", "OWNER_CALLSIGN") for _, r in records)
        add_entry(draft.entries, "call", next((call for call in calls if is_call(read_call(call) or "")), ""))
    draft.settle_dates({record.get("QSO_DATE", "") for _, record in records})
    for line, record in records:
        draft.qsos.append(_read_record(draft, line, record))
    return draft.finish(Format.ADIF, read_header(draft.entries), text)


def _records(draft: LogBuilder, text: str) -> Iterator[tuple[int, _Record]]:
    """Each record with the line that it starts on. Header fields go to the draft."""
    record: _Record = {}
    line, counted, count = 1, 0, 0
    for at, name, value in _fields(text):
        lost_its_end = name in ("CALL", "QSO_DATE") and name in record
        if name in ("EOH", "/HEADER"):
            for label in record.keys() & {*_ABOUT_THE_STATION, "OPERATOR"}:
                add_entry(draft.entries, _ABOUT_THE_STATION.get(label, "operator"), record[label])
            record = {}
        elif name in ("EOR", "/RECORD") or lost_its_end:
            if record:
                check_qso_count(count := count + 1)
                yield line, record
            record = {}
        if value:
            if not record:
                line, counted = line + text.count("\n", counted, at), at
            record[name] = value
    if "CALL" in record or "QSO_DATE" in record:
        draft.note("unfinished-record", line)
        yield line, record


def _fields(text: str) -> Iterator[tuple[int, str, str]]:
    """Each tag's position, name and value.

    Lengths count bytes in some loggers and characters in others, and people edit a value without its length.
    So a value runs to the next tag, and its length only decides about a tag or a comment after it.
    """
    tags = re.compile(_TAG)
    tag = tags.search(text)
    while tag:
        start, length = tag.end(), int(tag[2] or 0)
        following = tags.search(text, start)
        while following and not following[2] and following.end() <= start + length:
            if following[1].upper() in ("EOR", "EOH"):
                break
            following = tags.search(text, following.end())
        value = text[start : min(following.start() if following else len(text), start + _LONGEST_VALUE)]
        if tag[2] and re.match(r"\s*\n|\s+//", value[length:]):
            value = value[:length]
        name = tag[1].upper()
        is_field = name[0] != "/" and name not in ("EOR", "EOH")
        yield tag.start(), name, value.strip().partition("\n")[0] if is_field else ""
        tag = following


def _read_record(draft: LogBuilder, line: int, record: _Record) -> Qso:
    def field(*names: str) -> str:
        return next((record[name] for name in names if name in record), "")

    band, khz = _frequency(draft, line, field("BAND"), field("FREQ"))
    sent = field("RST_SENT"), field("STX"), field("MY_GRIDSQUARE"), field("STX_STRING")
    received = field("RST_RCVD"), field("SRX"), field("GRIDSQUARE"), field(*_RECEIVED_TEXT)
    qso = Qso(
        line,
        draft.time(line, field("QSO_DATE", "QSO_DATE_OFF"), field("TIME_ON", "TIME_OFF"), draft.last_time),
        band,
        khz,
        read_mode(field("SUBMODE")) or draft.mode(line, field("MODE")),
        read_call(field("STATION_CALLSIGN")),
        exchange_in_cells(draft, line, *sent),
        read_call(field("CALL")),
        exchange_in_cells(draft, line, *received),
        excluded=field("APP_N1MM_CLAIMEDQSO") == "0",
        via=_VIA.get(field("PROP_MODE").upper(), "satellite" if "SAT_NAME" in record else None),
    )
    if qso.received.locator is None:
        qso.received = qso.received._replace(locator=read_locator(field("VUCC_GRIDS").partition(",")[0]))
    return qso


def _frequency(draft: LogBuilder, line: int, band: str, megahertz: str) -> Frequency:
    named = read_frequency(band)
    tuned = read_frequency(f"{megahertz}MHZ")
    guessed = read_frequency(megahertz)  # some loggers write kHz
    if not tuned or (guessed and guessed.band and guessed.khz and not (tuned.band and tuned.khz)):
        tuned = guessed
    # With a transverter, the frequency is the radio's and only the band is right.
    if tuned and (not named or named.band == tuned.band):
        return tuned
    return draft.frequency(line, band or megahertz)
