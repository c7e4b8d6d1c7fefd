"""An entrant can tell from the report where each term of the sum comes from, and what a lost QSO cost."""

import pytest

from robot.reports.check_report import check_report
from robot.reports.sums import Sums
from tests.club import text_of
from tests.judging.test_scoring import ENGLISH, rules_of
from tests.station import Station, judged, work

SCORING = """[scoring]
formula = "points-x-squares-per-band"
multipliers = ["square", "country", "prefix"]
square_bonus = 500
km_bonus = 1
"""


@pytest.fixture
def three():
    """The first works a neighbour (112 km) and two Spaniards in one square (223 km), and miscopies both."""
    first, *others = (
        Station("CT1ZZA", "IM58JR"),
        Station("CT2YYB", "IM59JR"),
        Station("EA1XXC", "IN50JR"),
        Station("EA4WWD", "IN50JR"),
    )
    for minute, other in enumerate(others):
        work(first, other, minute)
    first.rows[1].received = first.rows[2].received = 9
    return first, *others


def costs(stations, rules):
    results = judged(*stations, rules=rules)
    lost = check_report(results, results.entries["CT1ZZA"]).lost
    return [Sums(ENGLISH, rules).besides(difference).strip() for difference in lost]


def test_each_multiplier_and_bonus_is_charged_to_one_qso(three):
    assert costs(three, rules_of(SCORING)) == [
        "It also cost a country (Spain), a prefix (EA1) and 723 bonus points.",
        "It also cost a prefix (EA4) and 223 bonus points.",
    ]


def test_prefixes_that_only_a_prize_counts_cost_no_score(three):
    assert costs(three, rules_of('prizes.awards = [{ name = "most", by = "prefixes" }]')) == ["", ""]


def test_ones_own_square_goes_with_a_bands_only_qso(three):
    del three[0].rows[0], three[0].rows[1]
    rules = rules_of('scoring = { square_bonus = 500, own_square = "always" }')
    assert costs(three, rules) == ["It also cost 1,000 bonus points."]


def test_the_mail_and_the_site_say_so_and_explain_the_factors(club, three):
    factors = 'band_points = { 2m = 3 }\nfactors = [{ countries = ["CT"], times = 4 }]'
    club.set_up(f'extends = "aram-2014"\n{SCORING}{factors}')
    for station in three:
        club.receive_log(station)
    club.tick()
    club.tick(club.contest.rules.last_close)
    club.publish()
    (report,) = (text_of(mail) for mail in club.replies() if mail["To"] == three[0].email)
    page = (club.folder / "site/stations/CT1ZZA.html").read_text(encoding="utf-8")
    for text in (report, page):
        assert "It also cost a country (Spain), a prefix (EA1) and 723 bonus points." in text
        assert "112 km × 3 × 4 × (1 square + 1 country + 1 prefix) + 1 square × 500 + 112 km = 4,644" in text
        assert "3 on 2m. A QSO with a station in Portugal scores 4 times its points." in text
