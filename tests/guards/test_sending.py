"""Mail that cannot go at once."""

from itertools import pairwise

from robot.service.delivery import Courier
from robot.service.intake import handle_new_mail
from robot.service.polling import poll
from tests.guards.steps import SECOND, never


def test_deferred_mail_is_tried_less_and_less_often_but_at_least_hourly(club, trio):
    club.set_up(imap={"poll_seconds": 1200}).receive_log(trio[0])
    poll(club.contest, never)
    handle_new_mail(club.contest, never)
    tries = []

    def greylist(step, address):
        if step != "RCPT":
            return None
        tries.append(club.now)
        return "451 4.7.1 Greylisted, try again later"

    club.smtp.refuse = greylist
    courier = Courier()
    for _ in range(20):
        courier.deliver(club.contest, never)
        club.now += 600 * SECOND
    assert [(later - earlier).seconds // 60 for earlier, later in pairwise(tries)] == [10, 20, 40, 60, 60]
