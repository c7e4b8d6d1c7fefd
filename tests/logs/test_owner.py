"""Whose log it is."""

from dataclasses import replace

import pytest

from robot.radio.band import Band
from tests.logs.samples import CABRILLO, HEAD, HINTS, QSOS, adif_record, at, essence, problems, read

CONTEST = replace(HINTS, bands=(Band.M2,), periods=((at(13, 0), at(23, 0)),))


def logbook(*records):
    usual = {"qso_date": "20140712", "time_on": "1305", "band": "2m"}
    return "".join(
        adif_record(**{"call": f"CT2ZZ{chr(66 + n)}"} | usual | each) for n, each in enumerate(records)
    )


@pytest.mark.parametrize("when", [{"qso_date": "20130101"}, {"time_on": "0900"}, {"band": "20m"}], ids=str)
def test_the_rest_of_a_logbook_says_nothing_of_the_station(when):
    other = when | {
        "station_callsign": "CT1ZZH/P",
        "my_gridsquare": "IN60AA",
        "tx_pwr": 500,
        "my_name": "Rui",
    }
    ours = {"station_callsign": "CT1ZZA", "my_gridsquare": "IN51QR", "tx_pwr": 5}
    log = read(logbook(other, other, other, ours, when | ours), CONTEST)
    assert (log.call, log.header.locator, log.header.watts, log.header.name) == ("CT1ZZA", "IN51QR", 5, None)
    assert ([qso.line for qso in log.qsos], problems(log)) == ([4, 5], {"rest-of-logbook": (1, 2, 3)})


@pytest.mark.parametrize(
    ("field", "calls", "subject", "owner"),
    [
        ("station_callsign", "CT1ZZA CT1ZZA/P CT1ZZA/P CT1ZZH", None, "CT1ZZA/P"),
        ("station_callsign", "CT1ZZA CT1ZZH", None, None),
        ("station_callsign", "CT1ZZA CT1ZZH", "CT1ZZH", "CT1ZZH"),
        ("station_callsign", "CT2ZZB", None, None),
        ("operator", "CT1ZZA CT1ZZA", None, "CT1ZZA"),
        ("operator", "CT1ZZA CT1ZZA CT1ZZH", None, None),
        ("operator", "CT1ZZA CT1ZZH", "CS5ZZK", "CS5ZZK"),
        ("operator", "CT2ZZB CT2ZZC", None, None),
        ("guest_op", "CT1ZZA", None, "CT1ZZA"),
        ("owner_callsign", "CT1ZZA", None, "CT1ZZA"),
        ("comment", "none", "CT2ZZB", None),
    ],
)
def test_it_is_never_a_guess_or_a_station_worked(field, calls, subject, owner):
    text = logbook(*({field: call} for call in calls.split()))
    assert read(text, replace(CONTEST, call=subject)).call == owner


def test_a_header_copied_from_a_station_that_was_worked():
    log = read(CABRILLO.replace("CALLSIGN: CT1ZZA/P", "CALLSIGN: CT2ZZB"))
    assert (log.call, [*problems(log)]) == ("CT1ZZA/P", ["two-own-calls"])


@pytest.mark.parametrize("head", ["GRID-LOCATOR: IN51QR\n", HEAD], ids=["no call", "header"])
@pytest.mark.parametrize(
    "columns",
    [
        "{call} {sent[0]} {sent[1]:04} {got[0]} {got[1]:04} 112 CT1ZZA/P {got[2]}",
        "{call} {sent[0]} {sent[1]:03} {got[0]} {got[1]:03} {got[2]} CT1ZZA/P",
        "{call} CT1ZZA/P {sent[0]} {sent[1]:03} {got[0]} {got[1]:03} {got[2]}",
        "{call} {got[0]} {got[1]:03} {got[2]} CT1ZZA/P {sent[0]} {sent[1]:03} {sent[2]}",
        "{call} {sent[0]} {sent[1]:03} {got[0]} {got[1]:03} {got[2]} CT1ZZA/P {sent[2]}",
    ],
)
def test_the_own_call_is_the_one_on_every_line(columns, head):
    rows = [
        f"{time:%y%m%d %H%M} 144 {mode} {columns.format(call=call, sent=sent, got=got)}"
        for time, _, mode, sent, call, got in QSOS
    ]
    log = read(head + "\n".join(rows).replace("SSB", "J3E"))
    assert (log.call, essence(log)) == ("CT1ZZA/P", QSOS)
    assert all(problem.severity == "note" for problem in log.problems)
