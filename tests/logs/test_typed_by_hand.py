"""Layouts that people and programs make up, in which a value could be taken for another in silence."""

from dataclasses import replace

import pytest

from robot.logs.model import Hints
from robot.radio.band import Band
from tests.logs.samples import EDI, HINTS, QSOS, adif_record, cabrillo, essence, problems, read

RECORD = {
    "call": "CT2ZZB", "qso_date": "20140712", "time_on": "1305", "band": "2m", "mode": "SSB",
    "station_callsign": "CT1ZZA", "my_gridsquare": "IN51QR",
}  # fmt: skip


def adif(**fields):
    return read("<EOH>\n" + adif_record(**RECORD | fields))


def sheet(headings, *rows, top="Locator;IN51QR"):
    lines = [f"2014-07-12;13:0{minute};144;{row}" for minute, row in enumerate(rows)]
    return read("\n".join([top, f"Date;Time;Band;{headings}", *lines]))


@pytest.mark.parametrize(
    "copied", ["004/IM58JR", "004;IM58JR", "004 LOC:IM58JR", "004 de Rui em Lisboa IM58JR"]
)
def test_a_copied_locator_beats_the_callbook_whatever_stands_beside_it(copied):
    log = adif(gridsquare="IM57AA", srx_string=copied)
    assert log.qsos[0].received[1:] == (4, "IM58JR")
    assert "two-locators" in problems(log)


@pytest.mark.parametrize("comment", ["IN51QR<TR>IM58JR", "IN51QR -> IM58JR", "IM58JR de IN51QR"])
def test_a_comment_with_both_locators(comment):
    assert adif(comment=comment).qsos[0].received.locator == "IM58JR"


def test_a_comment_that_contradicts_the_callbook_is_worth_a_warning():
    (problem,) = adif(gridsquare="IM57AA", comment="IM58JR").problems
    assert (problem.code, problem.severity) == ("two-locators", "warning")


@pytest.mark.parametrize(
    ("headings", "form"),
    [
        ("Square;Locator", "{0:.4};{0}"),
        ("Locator;Square", "{0};{0:.4}"),
        ("Locator;Grid", "{0};IN51QR"),
        ("Grid;Locator", "IN51QR;{0}"),
        ("Grid;Locator", "IN51;{0}"),
    ],
)
def test_two_columns_of_locators_are_told_apart_by_what_they_hold(headings, form):
    log = sheet(f"Call;{headings}", "CT2ZZB;" + form.format("IM58JR"), "EA1ZZC;" + form.format("IN52PF"))
    assert [(qso.sent.locator, qso.received.locator) for qso in log.qsos] == [
        ("IN51QR", "IM58JR"),
        ("IN51QR", "IN52PF"),
    ]


@pytest.mark.parametrize(
    "headings", ["RST rcvd;Nr;RST sent;Nr", "RST;Nr rcvd;RST;Nr sent", "Received;Nr;Sent;Nr"]
)
def test_a_report_and_the_serial_after_it_are_of_one_side(headings):
    (qso,) = sheet(f"Call;{headings}", "CT2ZZB;57;4;59;1").qsos
    assert (qso.sent[:2], qso.received[:2]) == (("59", 1), ("57", 4))


def test_a_mistyped_locator_does_not_give_way_to_the_callbook_in_silence():
    (problem,) = adif(gridsquare="IM57AA", srx_string="004 IM5OJR").problems
    assert (problem.code, problem.facts["text"]) == ("two-locators", "IM5OJR (SRX_STRING)")


def test_the_own_call_is_the_column_that_stays_the_same():
    log = sheet("CALL;STATION_CALLSIGN", "CT2ZZB;CT1ZZA", "EA1ZZC;CT1ZZA")
    assert (log.call, [qso.call for qso in log.qsos]) == ("CT1ZZA", ["CT2ZZB", "EA1ZZC"])


@pytest.mark.parametrize(
    ("top", "owner"),
    [
        ("Organizado por CS5ZZK\nIndicativo usado;CT1ZZA", "CT1ZZA"),
        ("Organizado por CS5ZZK\nLog de CT1ZZA", None),
        ("Operadores;CT1ZZA, CT7ZZO", None),
        ("Log de CT1ZZA", "CT1ZZA"),
    ],
)
def test_the_owner_is_not_picked_from_several_calls(top, owner):
    assert sheet("Call;Locator", "CT2ZZB;IM58JR", top=top).call == owner


@pytest.mark.parametrize(("in_lines", "owner"), [("CT1ZZA", "CT1ZZA"), ("N0CALL", None)])
def test_a_programs_default_call_is_nobodys(in_lines, owner):
    line = f"QSO: 144 PH 2014-07-12 1305 {in_lines} 59 001 IN51QR CT2ZZB 59 004 IM58JR"
    assert read(cabrillo(line, head="START-OF-LOG: 3.0\nCALLSIGN: N0CALL\n")).call == owner


def test_without_dates_the_bands_tell_the_contest_from_the_logbook():
    other = adif_record(**RECORD | {"band": "20m", "station_callsign": "CR7ZZA"})
    assert read(other * 2 + adif_record(**RECORD), replace(Hints(), bands=(Band.M2,))).call == "CT1ZZA"


def test_edi_records_without_the_modes_field():
    text = EDI.replace("B;1;", "B;").replace("P;6;", "P;").replace("D;2;", "D;")
    assert [each[3:] for each in essence(read(text, HINTS))] == [each[3:] for each in QSOS]


@pytest.mark.parametrize("exchanges", ["59 001 57 004", "59001 57004", "59 001 IN51QR 57 004"])
def test_both_exchanges_before_the_call_worked(exchanges):
    (qso,) = read(cabrillo(f"QSO: 144 PH 2014-07-12 1305 CT1ZZA/P {exchanges} CT2ZZB IM58JR")).qsos
    assert (qso.sent, qso.call, qso.received) == (("59", 1, "IN51QR"), "CT2ZZB", ("57", 4, "IM58JR"))


def test_an_adx_value_that_is_only_partly_cdata():
    text = "<ADX><RECORD><CALL><![CDATA[CT2ZZB]]>&#47;P</CALL><QSO_DATE>20140712</QSO_DATE></RECORD></ADX>"
    assert read(text).qsos[0].call == "CT2ZZB/P"


@pytest.mark.parametrize(
    ("line", "crew"), [("CT1ZZA, CT7ZZO", 2), ("CT7ZZO @CT1ZZA", 1), ("CT1ZZA CT1ZZA/P Ana", 1)]
)
def test_how_many_operators_are_named(line, crew):
    assert (
        read(cabrillo(head=f"START-OF-LOG: 3.0\nCALLSIGN: CT1ZZA\nOPERATORS: {line}\n")).header.crew == crew
    )
