"""Who may speak for a station."""

from robot.service.overview import overview
from tests.club import mail
from tests.guards.steps import DEADLINE, FORGED, OTHER, code_in, run, to


def test_a_complaint_that_fails_dmarc_is_not_admitted(provisional, trio):
    provisional.receive(mail(trio[0].email, "COMPLAINT CT1ZZA", headers=FORGED))
    run(provisional)
    (complaint,) = overview(provisional.contest).complaints
    assert (complaint.station, provisional.state) == (None, "provisional")
    provisional.receive(mail(trio[0].email, "COMPLAINT CT1ZZA"))
    run(provisional)
    assert provisional.state == "suspended"


def test_a_code_opens_only_its_own_station_where_one_address_sends_for_two(club, owner, trio):
    second = trio[1]
    club.receive_log(second, sender=owner.email)
    (receipt,) = run(club)
    club.receive_log(second, sender=OTHER, text=owner.code)
    club.receive_log(second, sender="third@example.org", text=code_in(receipt))
    run(club)
    assert club.statuses == ["accepted", "superseded", "held", "accepted"]


def test_the_report_goes_to_the_latest_address_that_is_the_stations_own(club, owner):
    club.receive_log(owner, sender="new@example.org", text=owner.code)
    club.receive_log(owner, sender=OTHER)
    run(club, DEADLINE)
    club.publish()
    mails = run(club)
    assert [len(to(address, mails)) for address in (owner.email, "new@example.org", OTHER)] == [0, 1, 0]
