"""When results may be published, and when they become final."""

import pytest

from robot.errors import RobotError
from robot.judging.decisions import Action
from robot.service.jury import Motion, decide
from robot.service.overview import overview
from robot.service.publishing import finalise_if_due, propose, publish
from tests.club import mail
from tests.guards.steps import CLOSE, DAY, SECOND, run

REMOVAL = Motion(Action.REMOVE, "CT2ZYB", "Through a repeater", "EA1ZXC")


def test_results_are_not_final_before_the_mailbox_is_read(provisional, trio):
    club = provisional
    club.receive(mail(trio[0].email, "COMPLAINT CT1ZZA"), CLOSE - SECOND)
    club.now = CLOSE + DAY
    finalise_if_due(club.contest)
    assert club.state == "provisional"
    run(club)
    assert club.state == "suspended"


def test_results_are_not_final_while_a_decision_is_unpublished(provisional):
    decide(provisional.contest, REMOVAL)
    run(provisional, CLOSE + DAY)
    assert provisional.state == "provisional"
    run(provisional, provisional.publish().complaints_close)
    assert provisional.state == "final"


@pytest.mark.parametrize(("reopen", "close"), [("false", CLOSE), ("true", CLOSE + 2 * DAY)])
def test_a_revision_starts_a_new_complaint_period_only_if_the_rules_say_so(scored, reopen, close):
    scored.set_up(f'extends = "aram-2014"\n[complaints]\nreopen = {reopen}').publish()
    scored.now += 2 * DAY
    decide(scored.contest, REMOVAL)
    assert scored.publish().complaints_close == close


@pytest.mark.parametrize("meanwhile", ["decision", "log", "publication"])
def test_publish_refuses_a_proposal_that_is_out_of_date(club, trio, meanwhile):
    club.set_up().receive_log(trio[0])
    club.receive_log(trio[1])
    run(club, club.contest.rules.closes())
    proposal = propose(club.contest)
    if meanwhile == "decision":
        decide(club.contest, REMOVAL)
    elif meanwhile == "log":
        club.receive_log(trio[2])
        run(club)
    else:
        club.publish()
    with pytest.raises(RobotError, match="meanwhile"):
        publish(club.contest, proposal)
    assert (overview(club.contest).revision is not None) == (meanwhile == "publication")
