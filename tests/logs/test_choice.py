"""Two values for one field."""

from dataclasses import replace

import pytest

from robot.radio.band import Band
from tests.logs.samples import ADIF, EDI, HEAD, HINTS, LINES, SHEET, adif_record, cabrillo, problems, read

SENT, RECEIVED = ("59", 1, "IN51QR"), ("59", 4, "IM58JR")
WHEN = "QSO: 144 PH 2014-07-12 1305 CT1ZZA/P"
RECORD = {"call": "CT2ZZB", "qso_date": "20140712", "time_on": "1305", "band": "2m", "operator": "CT1ZZA"}


def adif(**fields):
    return read(adif_record(**RECORD | fields))


def said(log):
    return {problem.code: (problem.severity, *problem.facts.values()) for problem in log.problems}


@pytest.mark.parametrize(
    ("fields", "locator", "told"),
    [
        ({"gridsquare": "IN60AA", "srx_string": "IM58JR"}, "IM58JR", "two-locators"),
        ({"gridsquare": "IN60AA", "srx_string": "IM58"}, "IM58", "two-locators"),
        (
            {"gridsquare": "IN60AA", "srx_string": "004", "app_n1mm_exchange1": "IM58JR"},
            "IM58JR",
            "two-locators",
        ),
        ({"gridsquare": "IN60AA", "qth": "im58jr"}, "IM58JR", "two-locators"),
        ({"gridsquare": "IM58JR", "comment": "was in IN60AA"}, "IM58JR", "two-locators"),
        ({"gridsquare": "IM5BJR", "srx_string": "IM58JR"}, "IM58JR", "two-locators"),
        ({"gridsquare": "IM58JR", "srx_string": "IM58"}, "IM58JR", None),
        ({"gridsquare": "IM", "qth": "IM58JR"}, "IM58JR", None),
        ({"gridsquare": "IM58JR", "srx_string": "RR73"}, "IM58JR", None),
        ({"gridsquare": "JJ00aa", "srx_string": "IM58JR"}, "IM58JR", None),
        ({"gridsquare": "IM58JR", "qth": "Lisboa", "comment": "FT8 with an IC97"}, "IM58JR", None),
        ({"gridsquare": "IM58", "notes": "59 004 IM58JR"}, "IM58JR", "misplaced-value"),
        ({"my_gridsquare": "IN51QR", "comment": "portable in IN51QR"}, None, None),
        ({"qth": "Sintra IM58JR"}, "IM58JR", "misplaced-value"),
        ({"vucc_grids": "IM58,IM59"}, "IM58", None),
        ({"gridsquare": "AA00AA"}, None, "placeholder-locator"),
        ({"lat": "N038 43.500", "lon": "W009 12.000"}, None, None),
    ],
)
def test_the_locator_received(fields, locator, told):
    log = adif(**fields)
    assert (log.qsos[0].received.locator, [*problems(log)]) == (locator, [told] if told else [])


@pytest.mark.parametrize(
    ("fields", "locator", "told"),
    [
        ({"my_gridsquare": "IN60AA", "stx_string": "001 IN51QR"}, "IN51QR", "two-own-locators"),
        ({"my_gridsquare": "IN51", "stx_string": "IN51QR"}, "IN51QR", None),
        ({"my_vucc_grids": "IN51QR,IN51QS"}, "IN51QR", None),
        # The square IM58 begins at 38° N 10° W. 48' west of 9° W is 12' east of that: C. 43.5' north is R.
        ({"my_lat": "N038 43.500", "my_lon": "W009 48.000"}, "IM58CR", "misplaced-value"),
        ({"my_gridsquare": "IM58", "my_lat": "38.725", "my_lon": "-9.8"}, "IM58CR", "misplaced-value"),
        ({"my_gridsquare": "IN51QR", "my_lat": "N038 43.500", "my_lon": "W009 48.000"}, "IN51QR", None),
        ({"my_lat": "N000 00.000", "my_lon": "E000 00.000"}, None, None),
        ({"my_lat": "N099 00.000", "my_lon": "E010 00.000"}, None, None),
    ],
)
def test_the_own_locator(fields, locator, told):
    log = adif(**fields)
    assert (log.qsos[0].sent.locator, log.header.locator) == (locator, locator)
    assert [*problems(log)] == ([told] if told else [])


def test_the_receipt_says_which_was_used_and_where_each_stood():
    assert said(adif(gridsquare="IN60AA", srx="4", srx_string="005 IM58JR")) == {
        "two-locators": ("warning", "IM58JR (SRX_STRING)", "IN60AA (GRIDSQUARE)"),
        "two-serials": ("warning", "004 (SRX)", "005 (SRX_STRING)"),
    }


@pytest.mark.parametrize(
    ("fields", "received"),
    [
        ({"srx": "0", "srx_string": "004 IM58JR"}, RECEIVED),
        ({"srx": "4", "srx_string": "59 000 IM58JR"}, RECEIVED),
        ({"srx": "4", "srx_string": "59 IM58JR"}, RECEIVED),
        ({"srx_string": "59 IM58JR"}, ("59", None, "IM58JR")),
        ({"srx_string": "599 IM58JR"}, ("599", None, "IM58JR")),
        ({"srx_string": "059 IM58JR"}, ("59", 59, "IM58JR")),
        ({"srx_string": "59 59 IM58JR"}, ("59", 59, "IM58JR")),
        ({"srx_string": "55 004 IM58JR"}, ("55", 4, "IM58JR")),
        ({"rst_rcvd": "-12", "srx_string": "590004 IM58JR"}, RECEIVED),
    ],
)
def test_numbers_in_a_text(fields, received):
    assert adif(**{"rst_rcvd": "59"} | fields).qsos[0].received == received


@pytest.mark.parametrize(
    ("numbers", "serials"),
    [((58, 59, 60), [58, 59, 60]), ((59, 59, 59), [None] * 3)],
    ids=["serials", "reports"],
)
def test_the_other_records_tell_a_serial_from_a_report(numbers, serials):
    reports = ("59", "59", "55") if serials[0] else ("55", "57", "59")
    records = (
        adif_record(**RECORD, rst_sent=r, stx_string=f"{n} IN51QR")
        for r, n in zip(reports, numbers, strict=True)
    )
    assert [qso.sent[:2] for qso in read("".join(records)).qsos] == list(zip(reports, serials, strict=True))


@pytest.mark.parametrize("count", [1, 3], ids=["alone", "on every line"])
@pytest.mark.parametrize(
    ("sent", "received", "told"),
    [
        ("59 001 IN51 IN51QR", "59 004 IM58 IM58JR", None),
        ("59 001 IN51QR IN51", "59 004 IM58JR IM58 0", None),
        ("59 IN51 001 IN51QR", "59 IM58 004 IM58JR", None),
        ("59 001 IN51QR IN51QR", "59 004 IM58JR IM58JR", None),
        ("59 001 IN51", "59 004 IM58JR", None),
        ("59 000 001 IN51QR", "59 000 004 IM58JR 0", None),
        ("59 001 000 IN51QR", "59 004 000 IM58JR", None),
        ("59 0 1 IN51QR", "59 0 4 IM58JR", None),
        ("59 001 001 IN51QR", "59 004 004 IM58JR", None),
        ("59 000 IN51 001 IN51QR", "59 000 IM58 004 IM58JR 0", None),
        ("59 000 IN51QR 001", "59 000 IM58JR 004", None),
        ("59 001 IN51 59 001 IN51QR", "59 004 IM58 59 004 IM58JR", None),
        ("59 001 IN51QR", "59 004 590004 IM58JR", None),
        ("59 001 IN51QR", "59 590004 IM58JR", None),
        ("59 001 IN51QR", "59 000 59 004 IM58JR", None),
        ("59 001 IN51QR", "59 004 RR73 IM58JR", None),
        ("59 001 IN51QR", "59 004 ---- IM58JR", None),
        ("59 001 IN51QR", "59 004 IN60 IM58JR", "two-locators"),
        ("59 001 IN51QR", "59 004 IM58JR IN60", "two-locators"),
        ("59 001 IN51QR", "59 004 IN60AA IM58JR", "two-locators"),
        ("59 001 IN60 IN51QR", "59 004 IM58JR", "two-own-locators"),
        ("59 001 IN51QR", "59 004 009 IM58JR", "two-serials"),
    ],
)
def test_cabrillo(sent, received, told, count):
    log = read(cabrillo(*[f"{WHEN} {sent} CT2ZZB {received}"] * count))
    assert {(qso.sent, qso.call, qso.received) for qso in log.qsos} == {(SENT, "CT2ZZB", RECEIVED)}
    assert [*problems(log)] == ([told] if told else [])


def test_a_square_stays_one_where_the_exchange_is_of_squares():
    log = read(cabrillo(f"{WHEN} IN51 CT2ZZB IM58"), replace(HINTS, locator_length=4))
    assert log.qsos[0].sent.locator == "IN51"


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (EDI.replace(";;IM58JR", ";IM58JR;IN60AA"), "two-locators"),
        (EDI.replace(";;IM58JR", ";IM58JR;IM58"), None),
        (EDI.replace(";;IM58JR", ";75;IM58JR"), None),
        (EDI.replace(";004;;IM58JR", ";000;004;IM58JR"), None),
        (EDI.replace("PWWLo=IN51QR", "PWWLo=IN51\nPExch=001 IN51QR"), None),
        (EDI.replace("PWWLo=IN51QR", "PWWLo=IN51QR\nPExch=IN60AA"), "two-own-locators"),
        (SHEET.replace(";Locator\n", ";Locator;Troca\n").replace("IM58JR", "IN60AA;IM58JR"), "two-locators"),
        (SHEET.replace(";Locator\n", ";Locator;QTH\n").replace("IM58JR", "IM58;IM58JR"), "misplaced-value"),
        (cabrillo(*LINES, head=f"X-GRID-LOCATOR: IN60AA\n{HEAD}").replace(" IN51QR ", " "), None),
        ("GRID-LOCATOR: IN51QR\n" + ADIF.replace("IN51QR", "IN60AA"), "two-own-locators"),
    ],
    ids=range(10),
)
def test_other_formats_and_headers(text, told):
    log = read(text)
    assert (log.qsos[0].sent, log.qsos[0].received, [*problems(log)]) == (
        SENT,
        RECEIVED,
        [told] if told else [],
    )


@pytest.mark.parametrize(
    ("stated", "written", "band", "told"),
    [
        ("2M", "28300", "2m", "transverter"),
        ("432", "10M", "70cm", "transverter"),
        ("1.2G", "50200", "23cm", "transverter"),
        ("1.2G", "144200", "2m", "two-bands"),
        ("2M", "14200", None, None),
        ("ALL", "28300", None, None),
    ],
)
def test_the_header_against_the_lines_band(stated, written, band, told):
    text = cabrillo(LINES[0].replace("144", written), head=f"{HEAD}CATEGORY-BAND: {stated}\n")
    log = read(text, replace(HINTS, bands=(Band.M2, Band.CM70, Band.CM23)))
    assert (log.qsos[0].band, [*problems(log).keys() - {"unusual-spelling"}]) == (
        band,
        [told] if told else [],
    )


@pytest.mark.parametrize(
    ("fields", "band", "told"),
    [
        ({"freq": "432.2"}, "2m", {"two-bands": ("note", "2m", "70cm")}),
        ({"freq": "144.3", "band": "20m"}, "2m", {"two-bands": ("note", "2m", "14000 kHz")}),
        ({"freq_rx": "435.1"}, "2m", {"cross-band": ("note", "2m", "70cm")}),
        ({"freq": "144.3", "band_rx": "2M", "freq_rx": "0"}, "2m", {}),
    ],
)
def test_band_against_frequency(fields, band, told):
    log = adif(**fields)
    assert (log.qsos[0].band, said(log)) == (band, told)
