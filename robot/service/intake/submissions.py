"""Enter the logs of one mail, and tell everyone concerned."""

import logging
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy.orm import Session

from robot.judging.inspection.one_log import Inspection, inspect_log
from robot.judging.subject import Subject
from robot.logs.model import Log, StationKind, Unreadable
from robot.logs.problem import Severity
from robot.mail.incoming import Mail
from robot.radio.call import station_of
from robot.service.contest import Contest
from robot.service.intake.docket import FilingStatus, docket
from robot.service.intake.ownership import codes_in, hold_for, is_unattended, quotes_code
from robot.service.intake.receipts import Reading, announce, announce_again
from robot.service.intake.search import Found
from robot.store.documents import LOG
from robot.store.queries import add_submission, held_from
from robot.store.tables import Hold, Submission

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Arrival:
    mail_id: int
    received: datetime
    imported: bool  # by the organizer, who answers for it
    mail: Mail
    subject_text: str  # the mail's, or that of a mail that it forwards
    subject: Subject
    found: tuple[Found, ...]


def submit(contest: Contest, session: Session, arrival: Arrival) -> None:
    """One submission for each log. With no log, one refused submission speaks for all the files."""
    logs = [f for f in arrival.found if isinstance(f.content, Log) or f.content.meant_as_log]
    strays = [f for f in arrival.found if not any(f is entered for entered in logs)]
    if not logs:
        strays.sort(key=_is_picture)
        logs = [strays.pop(0)]
    unused = tuple(f.content for f in strays if isinstance(f.content, Unreadable) and not _is_picture(f))
    entered = [_enter(contest, session, arrival, found) for found in logs]
    answerable = arrival.imported or not is_unattended(contest, arrival.mail)
    for number, (submission, reading) in enumerate(entered):
        announce(contest, session, submission, reading, arrival.mail, () if number else unused, answerable)


def _is_picture(found: Found) -> bool:
    return isinstance(found.content, Unreadable) and found.content.problem.code == "picture"


def _enter(contest: Contest, session: Session, arrival: Arrival, found: Found) -> tuple[Submission, Reading]:
    content = found.content
    if isinstance(content, Log):
        reading = Reading(
            content, inspect_log(content, contest.rules, arrival.subject, lambda: contest.countries)
        )
    else:
        reading = Reading(None, Inspection((content.problem,)))
    read, problems = reading.log, reading.inspection.problems
    call = (read and read.call) or arrival.subject.call
    station = call and station_of(call)
    refusal = next((p.code for p in problems if p.severity is Severity.ERROR or read is None), None)
    hold = None
    if station and not refusal and not arrival.imported:
        hold = hold_for(contest, session, arrival.mail, docket(session, contest.rules, station))
    counts = Counter(qso.band for qso in read.qsos) if read else Counter()
    submission = Submission(
        mail_id=arrival.mail_id,
        part=found.part,
        received=arrival.received,
        stored=contest.clock(),
        sender=arrival.mail.sender,
        subject=arrival.subject_text,
        file=content.file,
        call=call,
        station=station,
        band_counts=" ".join(f"{band}:{counts[band]}" for band in read.bands) if read else "",
        qsos=len(read.qsos) if read else 0,
        category=reading.inspection.category,
        expedition=bool(read and read.header.station is StationKind.EXPEDITION),
        refusal=refusal,
        hold=hold,
        released=False,
        log=LOG.pack(read) if read else None,
    )
    add_submission(session, submission, contest.rules.start.year)
    outcome = f"refused ({refusal})" if refusal else f"held ({hold})" if hold else " ".join(submission.bands)
    log.info("Receipt %s: %s, %s", submission.receipt, call or "no call", outcome)
    return submission, reading


def unlocked_by(contest: Contest, session: Session, mail: Mail) -> Iterator[Submission]:
    """The sender's own held logs whose code this mail quotes.

    An owner who answers "that was not me" quotes the code too, so it frees no other address's log, nor one
    that may have forged the owner's: that one must be sent again with the code.
    """
    for submission in held_from(session, mail.sender) if mail.sender and codes_in(mail) else ():
        filings = docket(session, contest.rules, submission.station)
        waiting = any(f.submission is submission and f.status is FilingStatus.HELD for f in filings)
        if waiting and submission.hold is Hold.OTHER_ADDRESS and quotes_code(contest, session, mail, filings):
            yield submission


def release_by_code(contest: Contest, session: Session, arrival: Arrival) -> bool:
    """Whether any log was released."""
    released = False
    for submission in unlocked_by(contest, session, arrival.mail):
        submission.released = released = True
        announce_again(contest, session, submission)
    return released
