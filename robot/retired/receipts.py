"""Receipts sent one at a time. `robot.service.intake.telling` now sends whichever are due."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from robot.logs.model import Unreadable
from robot.mail.incoming import Mail
from robot.service.contest import Contest
from robot.service.intake.docket import docket
from robot.service.intake.receipts import Fresh, Reading
from robot.service.intake.telling import NOTHING_YET, tell
from robot.store.tables import Submission


def announce(
    contest: Contest,
    session: Session,
    submission: Submission,
    reading: Reading,
    mail: Mail,
    unused: Sequence[Unreadable] = (),
    answerable: bool = True,
) -> None:
    submission.told = NOTHING_YET
    fresh = Fresh(mail, {submission.id: reading}, tuple(unused), answerable)
    tell(contest, session, docket(session, contest.rules, submission.station), fresh)


def announce_again(contest: Contest, session: Session, submission: Submission) -> None:
    submission.told = NOTHING_YET
    tell(contest, session, docket(session, contest.rules, submission.station))
