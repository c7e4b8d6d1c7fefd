import gzip
import re
from datetime import date, timedelta
from pathlib import Path

from cabrillo.parser import parse_log_text
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import robot.logs
from robot.logs.cabrillo.qso_columns import usual_layout
from robot.logs.cabrillo.qso_line import infer_layout, sort_words
from robot.logs.cabrillo.write import to_cabrillo
from robot.logs.model import Exchange, Format, Header, Hints, Log, Qso
from robot.radio.band import Band
from robot.radio.call import is_call
from robot.radio.mode import Mode
from robot.reports.words import catalogue, words_for
from robot.resources import TEMPLATES
from robot.rules.language import Language
from tests.logs.samples import (
    ADIF,
    CABRILLO,
    EDI,
    SHEET,
    adif_record,
    at,
    essence,
    find,
    read,
    workbook,
    zipped,
)

SEEDED = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
HINTS = Hints(days=(date(2014, 7, 12), date(2014, 7, 13)))
FREQUENCIES = {
    Band.M2: ["144", "145", "144300", "144.300", "144,300", "2M"],
    Band.CM70: ["432", "435", "70CM"],
    Band.CM23: ["1.2G", "1.2", "1200", "1296", "1296200"],
}
MODES = {Mode.SSB: ["PH", "SSB", "USB", "J3E"], Mode.FM: ["FM", "F3E"], Mode.CW: ["CW"]}
EDI_MODES = {Mode.SSB: 1, Mode.CW: 2, Mode.FM: 6}
HALVES = [
    "{0} {1:03} {2}",
    "{0} {1} {2}",
    "{0}{1:04} {2}",
    "{0}/{1:03} {2}",
    "{0} {1:03}{2}",
    "{0} {2} {1:03}",
]

calls = st.sampled_from(["CT2ZZB", "EA1ZZC/P", "9A0ZZ", "S50Z", "CT9/DL1ZZA", "PP55AB", "K1Z/R", "CR100ZZ"])
locators = st.sampled_from(["IM58JR", "JN00AA", "IN52PF", "GG54", "RR99XX"])
reports = st.sampled_from(["59", "57", "41", "599", "339", "59A"])


@st.composite
def logs(draw):
    band, qsos = draw(st.sampled_from(list(FREQUENCIES))), []
    for serial, minutes in enumerate(sorted(draw(st.lists(st.integers(0, 1439), min_size=1, max_size=6))), 1):
        sent = Exchange(draw(reports), serial, "IN51QR")
        received = Exchange(draw(reports), draw(st.integers(1, 999)), draw(locators))
        time, mode = at(13, 0) + timedelta(minutes=minutes), draw(st.sampled_from(list(MODES)))
        qsos.append(Qso(0, time, band, None, mode, "CT1ZZA/P", sent, draw(calls), received))
    return Log("a", Format.CABRILLO, "CT1ZZA/P", Header(locator="IN51QR", name="João"), tuple(qsos))


def when(pick):
    days = ["%Y-%m-%d", "%Y%m%d", "%d-%m-%Y", "%d/%m/%Y", "%m/%d/%y"]
    return pick(days), pick(["%H%M", "%H:%M", "%H:%M:%S"])


def as_cabrillo(log, pick):
    (day, clock), half, tag = when(pick), pick(HALVES), pick(["QSO: ", "QSO:", ""])
    sent_half, extra = pick([half, "{0} {1:03}"]), pick(["", " 0", " 372"])
    lines = [
        pick(["START-OF-LOG: 3.0", "START-OF-LOG:2.0", ""]),
        "CALLSIGN: CT1ZZA/P",
        "GRID-LOCATOR: IN51QR",
    ]
    for qso in log.qsos:
        line = (
            f"{tag}{pick(FREQUENCIES[qso.band])} {pick(MODES[qso.mode])} {qso.time:{day} {clock}} CT1ZZA/P "
            f"{sent_half.format(*qso.sent)} {qso.call}{pick([' ', ' ', chr(10)])}"
            f"{half.format(*qso.received)}{extra}"
        )
        lines += [
            line.replace(" ", pick([" ", "\t", "\u00a0", "   "])).replace("0", pick("00Ø")),
            *pick([[], [""]]),
        ]
    return "\n".join([*lines, pick(["END-OF-LOG:", ""])])


def as_edi(log, pick):
    day, half = pick(["%y%m%d", "%Y%m%d"]), pick(["{0};{1:03}", "{0};{1:04}/", "{0}{1:03};"])
    band = pick(FREQUENCIES[log.qsos[0].band])
    return (
        f"[REG1TEST;1]\nPCall=CT1ZZA/P\nPWWLo=IN51QR\nPBand={band}\n[QSORecords;{len(log.qsos)}]\n"
        + "".join(
            f"{q.time:{day};%H%M};{q.call};{EDI_MODES[q.mode]};{half.format(*q.sent)};"
            f"{half.format(*q.received)};;{q.received.locator};1;;;;\n"
            for q in log.qsos
        )
    )


def as_adif(log, pick):
    return "<EOH>" + "".join(
        adif_record(
            call=q.call, qso_date=f"{q.time:%Y%m%d}", time_on=f"{q.time:%H%M}", band=q.band, mode=q.mode,
            operator="CT1ZZA/P", my_gridsquare="IN51QR", rst_sent=q.sent.report, stx_string=q.sent.serial,
            rst_rcvd=q.received.report, srx=q.received.serial,
            **{pick(["gridsquare", "srx_string"]): q.received.locator},
        ).replace(" ", pick([" ", "", "\n"]))
        for q in log.qsos
    )  # fmt: skip


def as_sheet(log, pick):
    day, clock = when(pick)
    rows = [
        f"{q.time:{day};{clock}};{pick(FREQUENCIES[q.band])};{pick(MODES[q.mode])};{q.call};{q.sent.report};"
        f"{q.sent.serial};{q.received.report};{q.received.serial};{q.received.locator}"
        for q in log.qsos
    ]
    return "\n".join(SHEET.splitlines()[:3] + rows).replace(";", pick(";\t|"))


@settings(SEEDED, max_examples=300)
@given(logs(), st.data())
def test_any_mix_of_disguises_gives_the_same_qsos(log, data):
    def pick(choices):
        return data.draw(st.sampled_from(choices))

    text = pick([as_cabrillo, as_cabrillo, as_edi, as_adif, as_sheet, lambda log, _: to_cabrillo(log)])(
        log, pick
    )
    text = pick([str, str.lower])(text).replace("\n", pick(["\n", "\r\n", "\r"]))
    content = text.encode(pick(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    found = read(pick([bytes, gzip.compress, lambda raw: zipped({"a": raw})])(content), HINTS)
    assert (found.call, essence(found)) == (log.call, essence(log))
    assert all(problem.severity == "note" for problem in found.problems)


@settings(SEEDED, max_examples=300)
@given(st.data())
def test_the_usual_layout_is_the_one_that_would_be_inferred(data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    def numbers():
        report, serial = pick("59", "55", "41", "11", "599", "339"), data.draw(st.integers(0, 120))
        return pick(f"{report} {serial:03}", f"{report}{serial:04}", f"{serial:03} {report}")

    line = (
        f"{pick('144', '1296', '144300', '430512', '10368100', '14200')} {pick('PH', 'CW', 'FM')} 2014-07-12 "
        f"{pick('0000', '1305', '1296')} CT1ZZA/P {numbers()} {pick('IN51QR', '')} "
        f"{data.draw(calls)} {numbers()} {pick('IM58JR', 'AA00AA', '')}"
    )
    usual = usual_layout(line.split(), "CT1ZZA/P")
    assert usual in (None, infer_layout([sort_words(line.split(), Header("CT1ZZA/P", "IN51QR"))]))


SEEDS = [text.encode() for text in (CABRILLO, EDI, ADIF, SHEET, "{\\rtf1 " + CABRILLO, "<html><pre>" + EDI)]
SEEDS += [zipped({"a": CABRILLO}), workbook({"a": [row.split(";") for row in SHEET.splitlines()]})]
SPLINTERS = [
    piece.encode()
    for piece in [
        " ",
        "\n",
        ";",
        "-",
        '"',
        "/",
        ":",
        "0",
        "²",
        "٣",
        "ß",
        "Ø",
        "\\",
        "<",
        "QSO:",
        "M",
        "AM",
        "MHZ",
        "99999999",
    ]
]


@st.composite
def mutants(draw):
    content = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 8))):
        start = draw(st.integers(0, len(content)))
        insert = draw(st.binary(max_size=3) | st.sampled_from(SPLINTERS))
        content = content[:start] + insert + content[start + draw(st.sampled_from([0, 1, 3, 20])) :]
    return content


def check_outcome(item):
    for problem in item.problems if isinstance(item, Log) else [item.problem]:
        assert problem.code != "reader-failed"
        assert (problem.severity == "error") != isinstance(item, Log)
        assert all(len(str(fact)) <= 40 for fact in problem.facts.values())
        assert all(words_for(language).problem(problem) for language in Language)
    if isinstance(item, Log):
        assert item.call is None or is_call(item.call)
        for qso in item.qsos:
            assert item.text.split("\n")[qso.line - 1].strip()
            for word in (qso.call, qso.own_call, qso.sent.locator, qso.received.locator):
                assert word is None or re.fullmatch("[A-Z0-9/]{1,20}", word)
        parse_log_text(to_cabrillo(item))


@settings(SEEDED, max_examples=600)
@given(st.binary(max_size=200) | mutants() | mutants().map(gzip.compress), st.booleans())
def test_any_bytes_give_a_log_or_a_named_problem(content, pasted):
    found = find(content, pasted=pasted)
    assert found or pasted
    for item in found:
        check_outcome(item)


def test_every_sentence_is_used_and_in_every_language():
    source = "".join(path.read_text("utf-8") for path in Path(robot.logs.__file__).parent.glob("*.py"))
    sentences = catalogue(TEMPLATES, "reading")
    assert set(re.findall(r'(?:\.note|\.warn|UnreadableError)\(\s*"([a-z-]+)"', source)) <= set(sentences)
    facts = dict.fromkeys(
        ["text", "read", "call", "band", "error", "declared", "found", "limit", "megabytes"], 2
    )
    for code in sentences:
        assert f'"{code}"' in source
        assert all(words_for(language)(f"reading.{code}", lines=1, **facts) for language in Language)
