"""A jury whose members work at once, each from a page that may be minutes old."""

from robot.errors import NotNowError
from robot.service.jury.agenda import Agenda, agenda
from robot.service.jury.motions import Motion
from robot.service.jury.rulings import Ruling, decide, decisions_made
from robot.service.results.scoring import Judged
from robot.service.running.office import Office


def agenda_at(office: Office, judged: Judged) -> Agenda:
    contest = office.contest()
    with contest.database.reading() as session:
        return Agenda(agenda(contest, session, judged.results), judged.results)


def decide_as_seen(office: Office, motion: Motion, seen: int) -> Ruling:
    """`seen` is how many decisions there were when the juror was shown what this one would change."""
    contest = office.contest()
    if since := decisions_made(contest)[seen:]:
        raise NotNowError(
            "desk.overtaken", number=since[-1].number, by=since[-1].by, station=since[-1].station
        )
    ruling = decide(contest, motion, office.judged())
    if ruling.judged:
        office.remember(ruling.judged)
    return ruling
