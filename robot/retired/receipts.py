"""Receipts sent one at a time. `robot.service.intake.telling` now sends whichever are due."""

from sqlalchemy.orm import Session

from robot.service.contest import Contest
from robot.service.intake.docket import docket
from robot.service.intake.telling import NOTHING_YET, tell
from robot.store.tables import Submission


def announce_again(contest: Contest, session: Session, submission: Submission) -> None:
    submission.told = NOTHING_YET
    tell(contest, session, docket(session, contest.rules, submission.station))
