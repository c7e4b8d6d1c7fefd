"""Where the results stand: open, scored, provisional, suspended or final."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from hashlib import sha256

import holidays
from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from robot import __version__
from robot.errors import NotNowError
from robot.judging.decisions import Decision
from robot.reports.publication import State
from robot.rules.model import Rules
from robot.service.contest import Contest
from robot.service.intake.docket import Filing
from robot.store.queries import Marks, latest_revision, mark, marked_time, record
from robot.store.tables import Admission, Complaint, MailState, StoredMail, StoredRevision


def state_of(contest: Contest, session: Session) -> State:
    if mark(session, Marks.FINAL):
        return State.FINAL
    if latest_revision(session):
        return State.SUSPENDED if suspending(session) else State.PROVISIONAL
    scored = marked_time(session, Marks.SCORED)
    # An extended deadline opens the contest again.
    return State.SCORED if scored and scored >= contest.rules.last_close else State.OPEN


def suspending(session: Session) -> Sequence[Complaint]:
    query = select(Complaint).where(Complaint.admission == Admission.IN_TIME, Complaint.answered.is_(None))
    return session.scalars(query).all()


def owes_revision(session: Session, latest: StoredRevision) -> bool:
    """Whether the jury has decided, or upheld a complaint, and not yet published what follows from it."""
    upheld = (
        (Complaint.admission == Admission.IN_TIME) & Complaint.upheld & (Complaint.revision == latest.number)
    )
    return (
        len(record(session)) > latest.last_decision or session.scalar(select(exists().where(upheld))) is True
    )


def is_current(session: Session, latest: StoredRevision, inputs: str) -> bool:
    """Whether publishing again would add nothing. `inputs` is the fingerprint of what is on file now."""
    return latest.inputs == inputs and not owes_revision(session, latest)


def caught_up(session: Session, moment: datetime) -> bool:
    """Whether every mail that arrived before this moment has been fetched and handled."""
    polled = marked_time(session, Marks.POLL)
    unhandled = session.scalar(select(StoredMail.id).where(StoredMail.state == MailState.NEW).limit(1))
    return polled is not None and polled >= moment and unhandled is None


def require_every_log(contest: Contest, session: Session) -> None:
    """A contest that has never read a mailbox has only imported logs, and lacks none."""
    if marked_time(session, Marks.POLL) and not caught_up(session, contest.rules.last_close):
        raise NotNowError("results.mailbox-unread")


def fingerprint(contest: Contest, filings: Sequence[Filing], record: Sequence[Decision]) -> str:
    """Changes whenever the results might."""
    standing = [(f.submission.id, f.status.value, " ".join(f.bands)) for f in filings if f.bands]
    inputs = (__version__, contest.rules.model_dump_json(), str(contest.config.contest.country_file))
    return sha256(repr((inputs, standing, len(record))).encode()).hexdigest()


def complaints_close(rules: Rules, published: datetime) -> datetime | None:
    """The period runs to the end of its last day, and the day of publication is not counted."""
    period = rules.complaints
    if not period.days:
        return None
    day, left = published.astimezone(rules.zone).date(), period.days
    while left:
        day += timedelta(days=1)
        if not period.working_days or _is_working_day(day, period.holidays):
            left -= 1
    return rules.end_of_day(day)


def _is_working_day(day: date, country: str | None) -> bool:
    if country is None:
        return day.weekday() < 5

    return bool(holidays.country_holidays(country).is_working_day(day))
