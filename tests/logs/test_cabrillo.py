from dataclasses import replace

import pytest

from robot.logs.model import Header, Hints
from robot.radio.band import Band
from tests.logs.samples import CABRILLO, HEAD, HINTS, LINES, QSOS, at, cabrillo, essence, find, problems, read

WHEN = "QSO: 144 PH 2014-07-12 1305"
SENT, RECEIVED = ("59", 1, "IN51QR"), ("59", 4, "IM58JR")
SQUARES = (None, None, "GG66"), (None, None, "GG54")


def test_a_clean_log():
    log = read(CABRILLO)
    assert (log.call, log.format, log.problems, log.text) == ("CT1ZZA/P", "cabrillo", (), CABRILLO)
    assert essence(log) == QSOS
    assert [qso.line for qso in log.qsos] == [4, 5, 6]


@pytest.mark.parametrize("call", ["CT2ZZB", "PP55AB", "CT9/DL1ZZA/P", "Y07NK", "YOKDX/P", "YO8R00/P"])
@pytest.mark.parametrize(
    ("tail", "sent", "received"),
    [
        ("59 001 IN51QR {} 59 004 IM58JR", SENT, RECEIVED),
        ("590001 IN51QR {} 590004 IM58JR", SENT, RECEIVED),
        ("59 001 {} 59 004 IM58JR", SENT, RECEIVED),
        ("59 1 IN51QR {} 59 4 IM58JR 0", SENT, RECEIVED),
        ("59 001 IN51QR {} 59 004 IM58JR 372 1", SENT, RECEIVED),
        ("59 IN51QR 001 {} 59 IM58JR 004", SENT, RECEIVED),
        ("IN51QR 59 001 {} IM58JR 59 004", SENT, RECEIVED),
        ("001 59 IN51QR {} 004 59 IM58JR", SENT, RECEIVED),
        ("59 001 IN51QR {} 59 IM58JR 004", SENT, RECEIVED),
        ("59 001 IN51QR45 {} 59 004 IM58JR12", SENT, RECEIVED),
        ("001 IN51QR {} 004 IM58JR", (None, 1, "IN51QR"), (None, 4, "IM58JR")),
        ("GG66 {} GG54", *SQUARES),
        ("GG66 {} GG54 1", *SQUARES),
        ("59 GG66 {} 57 GG54 345", ("59", None, "GG66"), ("57", None, "GG54")),
        ("-12 GG66 {} +03 GG54", ("-12", None, "GG66"), ("+03", None, "GG54")),
        ("IN51QR {} IM58JR", (None, None, "IN51QR"), (None, None, "IM58JR")),
    ],
)
def test_layouts(call, tail, sent, received):
    log = read(cabrillo(f"{WHEN} CT1ZZA/P {tail.format(call)}"))
    assert (essence(log), log.problems) == ([(at(13, 5), "2m", "SSB", sent, call, received)], ())


@pytest.mark.parametrize("khz", [430512, 440101, 220507, 910412])
@pytest.mark.parametrize(
    "head",
    [
        "{} FM 2014-07-12",
        "{} FM 12/07/14",
        "{} FM 140712",
        "{} 140712",
        "{} - 2014-07-12",
        "PH {} 2014-07-12",
        "1 {} PH 2014-07-12",
        "{} KHZ PH 2014-07-12",
    ],
)
def test_a_frequency_that_reads_as_a_date_is_a_frequency(khz, head):
    (qso,) = read(cabrillo(f"QSO: {head.format(khz)} 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR")).qsos
    assert (qso.khz, qso.time) == (khz, at(13, 5))


@pytest.mark.parametrize("day", [22, 27])
@pytest.mark.parametrize("rest", ["1305 144 FM", "130512 144 FM", "CW 130512 144050", "1305 2M"])
def test_a_date_that_reads_as_a_frequency_is_a_date(day, rest):
    line = f"QSO: {day}0714 {rest} CT1ZZA/P 590101 IN51QR CT2ZZB 590104 IM58JR"
    (qso,) = read(cabrillo(line), Hints(days=(at(0, 0, day).date(),))).qsos
    assert (qso.band, qso.time) == ("2m", at(13, 5, day))


@pytest.mark.parametrize("among_others", [False, True])
@pytest.mark.parametrize(
    "line",
    [
        f"{WHEN} CT1ZZA/P 59/001 IN51QR CT2ZZB 59/004 IM58JR",
        f"{WHEN} CT1ZZA/P 59-001-IN51QR CT2ZZB 59,004 IM58JR",
        f"{WHEN} CT1ZZA/P 59 001IN51QR CT2ZZB 59 004IM58JR",
        f"{WHEN} CT1ZZA/P59001IN51QR CT2ZZB59 004 IM58JR",
        f"{WHEN} CT1ZZA/P 59 001 IN51QRCT2ZZB 59 004 IM58JR372",
        f"{WHEN} CT1ZZA/P 59 001CT2ZZB 59 004 IM58JR",
        f"{WHEN}CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        f"{WHEN} CT1ZZA/P 59 ØØ1 IN51QR CT2ZZB 59 OO4 IM58JR",
        f"{WHEN} CT1ZZA / P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        f"{WHEN} CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58 JR",
        f"{WHEN} CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR 372 km",
        f"{WHEN} CT1ZZA/P CT2ZZB 59 001 59 004 IM58JR",
        f"{WHEN} CT2ZZB 59 001 59 004 IM58JR",
        f"{WHEN} CT1ZZA/P 59 001 IN51QR CT2 ZZB 59 004 IM5\n8JR",
        f"{WHEN} CT1ZZA/P 59 001 CT2ZZB 59 004 IN51QR IM58JR",
        "QSO: 144 PH 12 JUL 2014 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "QSO: 144 PH 12/07 13.05 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "CT2ZZB;12/07/2014;13:05;144;SSB;59;1;59;4;IM58JR",
        f"{WHEN} 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "QSO:144PH 2014-07-121305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "qso: 2m ssb 12/07/14 13:05:41 ct1zza/p 59 1 in51qr ct2zzb 59 4 im58jr",
        "QSO: 144 MHz USB 20140712 1305 UTC CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "QSO: 144 PH 1305 2014-07-12 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "QSO: 144 PH 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "QS0; 144 PH 2014-07-12 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "OSO: 144 PH 2014-07-12 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "QSO:;144,300;PH;2014-07-12;1305;CT1ZZA/P;59;001;IN51QR;CT2ZZB;59;004;IM58JR",
        "QSO: 144, PH, 2014-07-12, 1305, CT1ZZA/P, 59, 001, IN51QR, CT2ZZB, 59, 004, IM58JR",
        " QSO :\t144\u00a0PH\t2014-07-12 1305 CT1ZZA/P 59 001 IN51QR СТ2ZZB 59 004 IM58JR",
        "144 PH 2014-07-12 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
        "1 12-07-2014 13:05 144 SSB CT2ZZB 59 001 59 004 IM58JR",
        f"{WHEN} CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004\nIM58JR",
        f"{WHEN} CT1ZZA/P\n\n59 001 IN51QR\n\nCT2ZZB 59 004 IM58JR",
        "QSO: 144 PH\n2014-07-12 1305 CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR",
    ],
)
def test_typed_lines(line, among_others):
    log = read(cabrillo(line, *(LINES[1:] if among_others else [])))
    assert essence(log) == (QSOS if among_others else QSOS[:1])
    assert (log.qsos[0].line, log.qsos[0].own_call) == (4, "CT1ZZA/P")
    assert all(problem.severity == "note" for problem in log.problems)


@pytest.mark.parametrize(
    ("tail", "call", "received", "code"),
    [
        ("CT2ZZB 59 IM58JR", "CT2ZZB", ("59", None, "IM58JR"), None),
        ("CT2ZZB 004 IM58JR", "CT2ZZB", (None, 4, "IM58JR"), None),
        ("CT2ZZB 59 004", "CT2ZZB", ("59", 4, None), None),
        ("CT2ZZB", "CT2ZZB", (None, None, None), None),
        ("CT2ZZB 59 --- IM58JR", "CT2ZZB", ("59", None, "IM58JR"), None),
        ("CT2ZZB 59 004 N16TS", "CT2ZZB", ("59", 4, "N16TS"), None),
        ("CT2ZZB 59 004 IM5BJR", "CT2ZZB", ("59", 4, "IM5BJR"), None),
        ("CT2ZZB 59 004 1M58JR", "CT2ZZB", ("59", 4, "1M58JR"), None),
        ("CTZZB 59 004 IM58JR", "CTZZB", RECEIVED, None),
        ("CT2ZZ8 59 004 IM58JR", "CT2ZZ8", RECEIVED, None),
        ("CT2ZZB /P 59 004 IM58JR", "CT2ZZB/P", RECEIVED, None),
        ("CT2ZZB 59 0X4 IM58JR", "CT2ZZB", ("59", None, "IM58JR"), "unreadable-exchange"),
        ("CT2ZZB 69 004 IM58JR", "CT2ZZB", (None, 4, "IM58JR"), "unreadable-exchange"),
        ("59 004 IM58JR", None, RECEIVED, "missing-worked-call"),
    ],
)
def test_one_faulty_exchange(tail, call, received, code):
    log = read(cabrillo(f"{WHEN} CT1ZZA/P 59 001 IN51QR {tail}", *LINES[1:]))
    assert essence(log) == [(*QSOS[0][:4], call, received), *QSOS[1:]]
    assert problems(log) == ({code: (4,)} if code else {})


@pytest.mark.parametrize(
    ("head", "expected", "code"),
    [
        ("144 PH 2014-07-32 1305", (None, "2m", "SSB"), "unreadable-date"),
        ("144 PH 2014-07-12 2561", (None, "2m", "SSB"), "unreadable-time"),
        ("144 PH 2014-07-12", (None, "2m", "SSB"), "missing-time"),
        ("144 ZZ 2014-07-12 1305", (at(13, 5), "2m", None), "unreadable-mode"),
        ("PH 2014-07-12 1305", (at(13, 5), "2m", "SSB"), "band-assumed"),
        ("144 2014-07-12 1305", (at(13, 5), "2m", None), None),
        ("144 PH 2014-07-12 2400", (at(0, 0, day=13), "2m", "SSB"), None),
        ("14200 PH 2014-07-12 1305", (at(13, 5), None, "SSB"), None),
    ],
)
def test_one_faulty_head(head, expected, code):
    log = read(cabrillo(*LINES[1:], f"QSO: {head} CT1ZZA/P 59 001 IN51QR CT2ZZB 59 004 IM58JR"))
    assert essence(log) == [*QSOS[1:], (*expected, *QSOS[0][3:])]
    assert problems(log) == ({code: (6,)} if code else {})


def test_serials_that_look_like_reports():
    log = read(cabrillo(*(f"{WHEN} CT1ZZA/P {n} IN51QR CT2ZZB {60 - n} IM58JR" for n in range(1, 5))))
    assert [qso.received for qso in log.qsos] == [(None, n, "IM58JR") for n in (59, 58, 57, 56)]


def test_no_line_is_dropped_in_silence():
    log = read(cabrillo(LINES[0], "QSO: ???", LINES[1], "ligou CT5ZZE 59 005 IN60AA", "muito vento hoje"))
    assert [qso.line for qso in log.qsos] == [4, 5, 6]
    assert {"missing-time": (5,), "not-a-qso": (7,), "skipped-text": (8,)}.items() <= problems(log).items()


def test_excluded_and_run_together_lines():
    log = read(cabrillo(f"{LINES[0]} X-{LINES[1]}", f"X-{LINES[2]}"))
    assert essence(log) == QSOS
    assert [(qso.line, qso.excluded) for qso in log.qsos] == [(4, False), (4, True), (5, True)]


def test_version_2_header():
    head = (
        "START-OF-LOG:2.0\ncallsign: ct1zza / p\nCATEGORY: SINGLE-OP 2M LOW\nCREATED_BY: x\n"
        "LOCATION: in51qr\n"
        "CLAIMED-SCORE:\nNAME: João\nE-MAIL: a@example.org\nADDRESS: Rua A\nADDRESS-CITY: Braga\nRIG: 50 W\n"
        "SOAPBOX: Vento.\nSOAPBOX: QSO: muitos\n"
    )
    log = read(cabrillo(head=head))
    assert (log.qsos, log.problems) == ((), ())
    assert log.header == Header(
        call="CT1ZZA/P", locator="IN51QR", name="João", category="SINGLE-OP 2M LOW", operators="single",
        band="2m", email="a@example.org", address="Rua A, Braga", remarks="Vento. QSO: muitos",
    )  # fmt: skip


def test_whose_log_it_is():
    assert read("\n".join(LINES)).call == "CT1ZZA/P"
    assert read(CABRILLO.replace("CALLSIGN: CT1ZZA/P", "CALLSIGN: João")).call == "CT1ZZA/P"
    bare = "\n".join(f"{WHEN} CT2ZZ{letter} 59 001 59 004 IM58JR" for letter in "BCD")
    assert read(bare).call is None
    assert read(bare, replace(HINTS, call="CT1ZZA")).call == "CT1ZZA"


@pytest.mark.parametrize(
    ("head", "hints", "band"),
    [
        (HEAD + "CATEGORY-BAND: 432\n", Hints(band=Band.M2), "70cm"),
        (HEAD, Hints(band=Band.M2), "2m"),
        (HEAD, Hints(bands=(Band.M6,)), "6m"),
        (HEAD, Hints(bands=(Band.M6, Band.M2)), None),
    ],
)
def test_no_band_column(head, hints, band):
    log = read(cabrillo(LINES[0].replace("144", ""), head=head), hints)
    assert log.qsos[0].band == band
    assert ("missing-band" in problems(log)) == (band is None)


@pytest.mark.parametrize("second", [CABRILLO, CABRILLO.replace("START-OF-LOG: 3.0", "")])
def test_several_logs_in_one_file(second):
    first, other = find(CABRILLO + second.replace("144", "432"))
    assert (first.bands, other.bands) == (("2m",), ("70cm",))
    assert [qso.line for qso in other.qsos] == [11, 12, 13]
    assert other.text.split("\n")[10] == LINES[0].replace("144", "432")
    assert "144" not in other.text


@pytest.mark.parametrize("ending", ["\r\n", "\r", "\r\r\n", "\u2028"])
def test_line_endings(ending):
    assert read(CABRILLO.replace("\n", ending) + "\x1a") == read(CABRILLO)


@pytest.mark.parametrize(
    "line",
    [
        "QSO: 144 PH 2014-07-12 13 05 CT1ZZA 5 9 001 IN51QR CT2ZZB 5 9 004 IM58JR",
        "QSO: 144 PH 2014-07-12 1305 CT1ZZA 59+ 001 IN51QR CT2ZZB 59+20 004 IM58JR",
        "QSO: 144 PH 2014-07-12 1305 CT1ZZA 59001IN51QR CT2ZZB 59004IM58JR",
        "001 12/07/2014 13:05 144 SSB CT1ZZA 59 001 IN51QR CT2ZZB 59 004 IM58JR",
    ],
)
def test_lines_as_people_type_them(line):
    (qso,) = read(f"START-OF-LOG: 3.0\nCALLSIGN: CT1ZZA\n{line}\nEND-OF-LOG:\n".encode()).qsos
    assert (qso.band, f"{qso.time:%d %H:%M}", qso.call) == ("2m", "12 13:05", "CT2ZZB")
    assert (qso.sent, qso.received) == (("59", 1, "IN51QR"), ("59", 4, "IM58JR"))
