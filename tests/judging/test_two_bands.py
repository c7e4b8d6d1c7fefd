"""Stations that meet on two bands, whose serials may agree by chance."""

from dataclasses import replace

import pytest

from tests.judging.contests import TRUSTING, flags, lost, notes, ruled
from tests.station import Station, judged, verdicts, work

RULES = ruled(TRUSTING)


def other_band(band):
    return "70cm" if band == "2m" else "2m"


def test_exchanged_bands_are_told_by_the_times_where_both_qsos_have_the_same_serials(stations):
    a, *others = stations
    for minute, band in ((0, "2m"), (130, "70cm")):
        for n, other in enumerate(others):
            work(a, other, minute + 15 * n, band)
        work(a, Station("EA1ZZX" if band == "2m" else "EA1ZKK", "IN70AA"), minute + 100, band)
    right = judged(*stations, rules=RULES).entries[a.call].checked
    for row in a.rows:
        row.band = other_band(row.band)
    results = judged(*stations, rules=RULES)
    assert [line.band for line in results.lines_of(results.entries[a.call])] == ["2m"] * 6 + ["70cm"] * 6
    assert (lost(results), results.entries[a.call].checked) == ({}, right)
    assert [(note.facts["lines"], note.facts["some"]) for note in results.entries[a.call].notes] in (
        [("4-9", 1), ("10-15", 1)],
        [("10-15", 1), ("4-9", 1)],
    )


def test_swapped_serials_that_mirror_the_other_bands_are_no_wrong_band(stations):
    a, b, *others = stations
    for n, other in enumerate(others):
        work(a, other, 10 * n)
    work(a, b, 60)  # 005 and 001
    for n, other in enumerate(others):
        work(b, other, 200 + 10 * n, "70cm")
    work(a, b, 300, "70cm")  # 001 and 005
    for row in a.rows:
        row.sent, row.received = row.received, row.sent
    results = judged(*stations, rules=RULES)
    assert (lost(results), set(notes(results)[a.call])) == ({}, {"serials-swapped"})
    assert [line.band for line in results.lines] == [line.qso.band for line in results.lines]


@pytest.fixture
def twice(stations):
    """The first station's 2m QSOs stand in its file a second time, in place of those on 70cm."""
    a, *others = stations
    for n, other in enumerate(others):
        work(a, other, 15 * n)
    for n, other in enumerate(reversed(others)):
        work(a, other, 200 + 15 * n, "70cm")
        work(other, Station("EA1ZZX", "IN70AA"), 400 + n, "70cm")
    a.rows[5:] = [replace(row, band="70cm") for row in a.rows[:5]]
    return stations


def test_one_bands_qsos_exported_for_two_count_once_and_cost_no_partner(twice):
    results = judged(*twice, rules=RULES)
    assert lost(results) == {"CT1ZZA": ["dupe"] * 5}
    assert [(flag.call, flag.code) for flag in flags(results)] == [("CT1ZZA", "band-corrected")]


def test_two_bands_at_once_count_where_no_partner_has_a_log_for_the_second(twice):
    for partner in twice[1:]:
        del partner.rows[1:]
    assert verdicts(judged(*twice, rules=RULES), twice[0]) == ["confirmed"] * 5 + ["no-log"] * 5
