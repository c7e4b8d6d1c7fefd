"""One mailbox may serve one edition after another. A finished one leaves alone what is not its own."""

from datetime import datetime, timedelta

from sqlalchemy.orm import Session

from robot.logs.model import Log, Unreadable
from robot.mail.incoming import Mail
from robot.service.contest import Contest
from robot.service.intake.own_words import answered_by
from robot.store.queries import Marks, latest_revision, marked_time

_WRONG_CLOCK = timedelta(days=2)
_AFTERMATH = timedelta(days=30)  # of the final results, in which the next edition has hardly begun


def is_later_editions(contest: Contest, session: Session, content: Log | Unreadable) -> bool:
    """While the date in the rules may yet prove wrong, such a log is kept and refused aloud."""
    times = [qso.time for qso in content.qsos if qso.time] if isinstance(content, Log) else []
    if not times or min(times) <= contest.rules.end + _WRONG_CLOCK or latest_revision(session) is None:
        return False
    return min(times) > contest.rules.last_close or marked_time(session, Marks.FINAL) is not None


def is_over_for(contest: Contest, session: Session, mail: Mail, received: datetime, pressing: bool) -> bool:
    """For a mail with no QSO in the period. `pressing`: it complains, or has a log with wrong dates."""
    final = marked_time(session, Marks.FINAL)
    if final is None or received <= final or answered_by(session, mail):
        return False
    return not pressing or received > final + _AFTERMATH
