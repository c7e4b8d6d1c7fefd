import pytest

from tests.guards.steps import DEADLINE, code_in, run
from tests.service.conftest import trio

__all__ = ["trio"]

CHECKED = {"authserv_id": "mx.example.org"}


@pytest.fixture
def owner(club, trio):
    """CT1ZZA, whose log is in; its receipt's code is `owner.code`."""
    club.set_up(imap=CHECKED).receive_log(trio[0])
    (receipt,) = run(club)
    trio[0].code = code_in(receipt)
    return trio[0]


@pytest.fixture
def scored(club, trio):
    """The trio's logs are in, and the deadline has just passed."""
    club.set_up(imap=CHECKED)
    for station in trio:
        club.receive_log(station)
    run(club, DEADLINE)
    return club


@pytest.fixture
def provisional(scored):
    """Published at the deadline, with nothing waiting to be sent. No site has been written."""
    scored.publish()
    run(scored)
    return scored
