"""Logs that are corrected, forwarded or sent at the second attempt."""

from dataclasses import replace

from robot.mail.contents import Part
from robot.service.intake.by_hand import enter_log
from tests.guards.steps import run


def test_a_call_and_a_locator_corrected_together_replace_the_mistyped_log(club, trio):
    a = trio[0]
    mistyped = replace(a, call="CT1ZAZ", rows=[replace(row, own_locator="IN51RQ") for row in a.rows])
    club.set_up().receive_log(mistyped, sender=a.email)
    club.receive_log(a)
    run(club)
    assert club.statuses == ["superseded", "accepted"]


def test_a_paper_log_entered_again_with_its_call_corrected_replaces_the_mistyped_one(club, trio):
    club.set_up()
    for station in (replace(trio[0], call="CT1ZAZ"), *trio):
        enter_log(club.contest, Part("paper.log", station.cabrillo()), club.now)
    assert club.statuses == ["superseded", "accepted", "accepted", "accepted"]
