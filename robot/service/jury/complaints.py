"""Receive, record and answer complaints."""

import logging
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from robot.errors import BadInputError, NotFoundError
from robot.mail.compose import Attachment
from robot.mail.incoming import Mail, read_mail
from robot.radio.call import station_of
from robot.service.contest import Contest
from robot.service.intake.docket import addresses, docket, latest_address
from robot.service.intake.ownership import is_forged
from robot.service.jury.rulings import require_reason
from robot.service.sending.outbox import queue, queue_for_organizer
from robot.store.queries import Marks, latest_revision, mark, revisions
from robot.store.tables import Admission, Complaint, Purpose, StoredMail, Submission

_MOST_TEXT = 4000  # the whole mail stays on file
_MOST_ATTACHED = 5 << 20

log = logging.getLogger(__name__)


def receive_complaint(
    contest: Contest, session: Session, mail: Mail, mail_id: int, received: datetime, call: str | None
) -> None:
    station = None if is_forged(contest, mail) else _station_of_sender(contest, session, mail.sender, call)
    own_words = [line for body in mail.bodies[:1] for line in body.splitlines() if not line.startswith(">")]
    complaint = Complaint(
        mail_id=mail_id,
        received=received,
        sender=mail.sender,
        station=station,
        admission=_admission(session, received) if station else Admission.STRANGER,
        text="\n".join(own_words).strip()[:_MOST_TEXT],
    )
    _enter(contest, session, complaint, mail)
    data = session.get_one(StoredMail, mail_id).data
    original = Attachment(f"complaint-{complaint.number}.eml", data, "application/octet-stream")
    queue_for_organizer(
        contest,
        session,
        "complaint-organizer",
        Purpose.NOTICE,
        attachments=[original] if station and len(data) <= _MOST_ATTACHED else [],
        complaint=complaint,
    )


def record_complaint(contest: Contest, call: str, text: str, received: datetime | None) -> Complaint:
    """One that came by post, by phone or from an unknown address."""
    station, received = station_of(call.upper()), received or contest.clock()
    if received > contest.clock() + timedelta(days=1):
        raise BadInputError("complaints.in-the-future")
    with contest.database.writing() as session:
        filings = docket(session, contest.rules, station)
        if not any(filing.taken for filing in filings):
            raise NotFoundError("complaints.no-log", station=station)
        complaint = Complaint(
            received=received,
            sender=latest_address(filings),
            station=station,
            admission=_admission(session, received),
            text=text,
        )
        _enter(contest, session, complaint, None)
    return complaint


def answer_complaint(contest: Contest, number: int, upheld: bool, reason: str) -> Complaint:
    require_reason(reason)
    with contest.database.writing() as session:
        complaint = session.get(Complaint, number)
        if complaint is None:
            raise NotFoundError("complaints.no-complaint", number=number)
        if complaint.answered:
            raise BadInputError("complaints.answered", number=number)
        complaint.answered, complaint.upheld, complaint.reason = contest.clock(), upheld, reason
        if complaint.sender:
            mail = (
                read_mail(session.get_one(StoredMail, complaint.mail_id).data) if complaint.mail_id else None
            )
            _write(contest, session, "complaint-answer", complaint, mail)
    return complaint


def _enter(contest: Contest, session: Session, complaint: Complaint, mail: Mail | None) -> None:
    complaint.revision = latest.number if (latest := latest_revision(session)) else None
    session.add(complaint)
    session.flush()
    log.info("Complaint %d: %s, %s", complaint.number, complaint.station or "?", complaint.admission)
    _write(contest, session, "complaint-receipt", complaint, mail)


def _write(
    contest: Contest, session: Session, template: str, complaint: Complaint, mail: Mail | None
) -> None:
    if complaint.sender:
        to, station = complaint.sender, complaint.station
        queue(contest, session, template, Purpose.RECEIPT, to, station, reply_to=mail, complaint=complaint)


def _station_of_sender(
    contest: Contest, session: Session, sender: str | None, call: str | None
) -> str | None:
    """An entrant is known by its address. The subject only chooses among the calls of that address."""
    query = select(Submission.station).where(Submission.sender == (sender or "")).distinct()
    own = [
        s
        for s in session.scalars(query).all()
        if s and sender in addresses(docket(session, contest.rules, s))
    ]
    return station_of(call) if call and station_of(call) in own else min(own, default=None)


def _admission(session: Session, received: datetime) -> Admission:
    # A server gives arrival times in whole seconds.
    published = [r for r in revisions(session) if r.published.replace(microsecond=0) <= received]
    if not published:
        return Admission.EARLY
    close = published[-1].complaints_close
    return (
        Admission.IN_TIME if close and received < close and not mark(session, Marks.FINAL) else Admission.LATE
    )
