"""What the public and strangers must not learn."""

from robot.judging.decisions import Action
from robot.service.complaints import answer_complaint
from robot.service.jury import Motion, decide
from robot.service.website import write_site
from tests.club import first_line, mail
from tests.guards.steps import CLOSE, OTHER, run, site_text, to, whole


def test_the_site_shows_a_decision_only_once_it_is_published(scored):
    decide(scored.contest, Motion(Action.REMOVE, "CT2ZYB", "Through a repeater", "EA1ZXC"))
    scored.publish()
    decide(scored.contest, Motion(Action.DISQUALIFY, "EA1ZXC", "Too much power"))
    write_site(scored.contest)
    assert "Through a repeater" in site_text(scored)
    assert "Too much power" not in site_text(scored)
    scored.publish()
    write_site(scored.contest)
    assert "Too much power" in site_text(scored)


def test_the_site_leaves_out_a_strangers_complaint_and_a_late_one(provisional, trio):
    club = provisional
    club.receive(mail(trio[0].email, "COMPLAINT CT1ZZA"))
    club.receive(mail(OTHER, "COMPLAINT CT1ZZA"))
    club.receive(mail(trio[1].email, "COMPLAINT CT2ZYB"), CLOSE)
    run(club)
    answers = ["Answer to the timely one", "Answer to the stranger", "Answer to the late one"]
    for number, answer in enumerate(answers, 1):
        answer_complaint(club.contest, number, upheld=False, reason=answer)
    write_site(club.contest)
    assert [answer for answer in answers if answer in site_text(club)] == answers[:1]


def test_a_refusal_lists_the_stations_logs_to_its_owner_and_not_to_a_stranger(club, owner):
    for sender in (OTHER, owner.email):
        club.receive(mail(sender, "LOG CT1ZZA", [("log.pdf", b"%PDF-1.4")]))
    mails = run(club)
    (strangers,), (owners,) = to(OTHER, mails), to(owner.email, mails)
    assert first_line(strangers) == first_line(owners)
    assert "2014-0001" in whole(owners)
    for secret in ("2014-0001", "Your code", owner.email):
        assert secret not in whole(strangers)
