import pytest

from robot.judging.judge import judge
from robot.rules.loader import load_rules
from robot.service.logs_on_disk import files_in, read_batch
from tests.real_logs import LOGS, RULES, needs_real_logs

pytestmark = needs_real_logs


@pytest.fixture(scope="module")
def results():
    rules = load_rules(str(RULES))
    return judge(read_batch(files_in([LOGS]), rules, lambda done, total: None).usable, rules)


def lines(results, station, worked=None):
    own = results.lines_of(results.entries[station])
    return [line for line in own if line.band == "2m" and worked in (None, line.worked)]


@pytest.mark.parametrize(
    ("station", "logged", "really"),
    [
        ("LZ2SQ", "LZ2KCS", "LZ2KSC"),
        ("LZ2SQ", "LZ1KCS", "LZ1KSC"),
        ("LZ2EHO", "LZ2CM", "LZ6Z"),
        ("YR5W", "Y07NK", "YO7NK"),
        ("YR5W", "YOKDX", "YO5KDX"),
    ],
)
def test_busted_calls_cost_only_the_copier(results, station, logged, really):
    (line,) = lines(results, station, logged)
    partner = results.partner_of(line)
    assert (line.verdict, partner.station, partner.verdict) == ("busted-call", really, "confirmed")


def test_swapped_columns_cost_nobody(results):
    assert "serials-swapped" in [note.code for note in results.entries["YO5OJC"].notes]
    pairs = [(line, results.partner_of(line)) for line in lines(results, "YO5OJC") if line.partner_id]
    assert len(pairs) > 10
    assert "busted-serial" not in {line.verdict for pair in pairs for line in pair}


def test_a_locator_in_the_serials_field(results):
    assert [line.verdict for line in lines(results, "YO3VZ", "LZ2SQ")] == ["busted-locator"]


@pytest.mark.parametrize("station", ["YO5TI", "LZ1DJ"])
def test_hours_off_with_both_serials_right(results, station):
    assert {line.verdict for line in lines(results, station) if "time-gap" in line.notes} == {"confirmed"}


def test_only_the_two_damaged_logs_are_flagged(results):
    assert [(flag.call, flag.code) for flag in results.flags] == [
        ("LZ1ZB", "serials-renumbered"),
        ("YO4FYQ", "missing-qsos"),
    ]
    assert results.flags[1].facts["gaps"] == 8
