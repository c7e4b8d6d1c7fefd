from datetime import timedelta

import pytest

from robot.judging.inspection.one_log import inspect_log
from robot.judging.subject import read_subject
from robot.logs.reader import find_logs
from robot.reports.words import words_for
from robot.rules.language import Language
from robot.rules.loader import load_rules
from tests.station import work

FIRST = 4  # the line of the first QSO


@pytest.fixture
def station(stations):
    a, *others = stations
    for number, other in enumerate(others):
        work(a, other, 160 * number)[0].received = 7 + 5 * (number % 3)
    return a


def inspected(station, subject="", rules="aram-2014"):
    rules = load_rules(rules)
    (log,) = find_logs("a.log", station.cabrillo(), rules.hints)
    inspection = inspect_log(log, rules, read_subject(subject))
    for language in Language:
        assert all(words_for(language).problem(problem) for problem in inspection.problems)
    return inspection


def problems(*arguments):
    return {problem.code: problem.lines for problem in inspected(*arguments).problems}


def test_a_clean_log_has_no_problems_and_a_score(station):
    inspection = inspected(station, "LOG CT1ZZA")
    assert (inspection.problems, inspection.category) == ((), "fixed")
    assert inspection.claimed.total.score == (112 + 223 + 334 + 445 + 557) * 5


@pytest.mark.parametrize(
    ("field", "value", "code"),
    [
        ("call", "CTZXC", "bad-call"),
        ("call", "CT1ZZA", "own-call"),
        ("call", "CT2ZYB", "dupe"),
        ("locator", "IM59", "bad-locator"),
        ("locator", "IM59QZ", "bad-locator"),
        ("locator", "MI59QR", "implausible-distance"),
        ("mode", "RY", "wrong-mode"),
        ("tag", "X-QSO", "excluded"),
    ],
)
def test_a_lines_problem_names_that_line(station, field, value, code):
    setattr(station.rows[1], field, value)
    assert problems(station) == {code: (FIRST + 1,)}


def test_many_instances_are_one_item(station):
    for row in station.rows[1:4]:
        row.locator = row.locator[:4]
    assert problems(station) == {"bad-locator": (5, 6, 7)}


def test_gaps_and_repeats_in_the_serials(station):
    station.rows[2].sent = 2
    assert problems(station) == {"serial-repeated": (5, 6), "serial-gap": (7,)}


def test_swapped_columns_are_one_warning(station):
    for row in station.rows:
        row.sent, row.received = row.received, row.sent
    assert problems(station) == {"serials-swapped": ()}


def test_several_own_locators(station):
    station.rows[3].own_locator = "IN51QS"
    assert problems(station) == {"several-locators": (4, 7)}


@pytest.mark.parametrize(("hours", "hint"), [(1, 1), (5, 0)])
def test_times_outside_the_period_get_a_hint_when_they_look_local(station, hours, hint):
    for row in station.rows:
        row.time += timedelta(hours=hours)
    (problem,) = inspected(station).problems
    assert (problem.code, problem.facts["hours"]) == ("out-of-period", hint)


def test_another_contests_file_is_refused(station):
    for row in station.rows:
        row.time -= timedelta(days=7)
    assert not inspected(station).accepted
    assert problems(station) == {"wrong-file": ()}


def test_a_missing_formality_is_only_a_warning(station):
    station.header = "SOAPBOX: Bom concurso em 2014"
    assert inspected(station).accepted
    assert problems(station) == {"no-contact": ()}
    station.header = "SOAPBOX: tel. 912 000 000"
    assert problems(station) == {}


def test_subject_and_log_disagree(station):
    inspection = inspected(station, "LOG CT1ZZA/p")
    assert (inspection.category, inspection.problems[0].code) == ("portable", "taken-as-portable")
    inspection = inspected(station, "LOG CT2ZYB/p")
    assert (inspection.category, inspection.problems[0].code) == ("fixed", "other-subject")
