"""The mails that a submission causes: its receipt, and word to the call's owner and the organizer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy.orm import Session

from robot.judging.filed import same_qsos
from robot.judging.inspection.one_log import Inspection, inspect_log
from robot.judging.subject import read_subject
from robot.logs.cabrillo.write import to_cabrillo
from robot.logs.model import Format, Log, Unreadable
from robot.logs.problem import Problem, Severity, merged
from robot.mail.compose import Attachment
from robot.mail.incoming import Mail, read_mail
from robot.radio.band import Band, in_band_order
from robot.reports.quoting import Quoted, quoted
from robot.rules.model import LateLogs
from robot.service.contest import Contest
from robot.service.intake.docket import Filing, FilingStatus, addresses, docket
from robot.service.intake.ownership import code_for
from robot.service.sending.outbox import queue, queue_for_organizer
from robot.store.documents import LOG
from robot.store.tables import Hold, Purpose, StoredMail, Submission

_ALARMING = ("much-shorter", "different-qsos")  # the wrong file may have replaced the right one


class ReceiptOutcome(StrEnum):
    ACCEPTED = "accepted"
    WARNINGS = "warnings"
    SUPERSEDED = "superseded"
    LATE = "late"
    HELD = "held"
    REFUSED = "refused"


@dataclass(frozen=True, slots=True)
class Reading:
    log: Log | None
    inspection: Inspection


@dataclass(frozen=True, slots=True)
class OnFile:
    band: Band
    receipt: str
    late: bool


def announce(
    contest: Contest,
    session: Session,
    submission: Submission,
    reading: Reading,
    mail: Mail,
    unused: Sequence[Unreadable] = (),
    answerable: bool = True,
) -> None:
    filings = docket(session, contest.rules, submission.station or "")
    filing = next(
        (f for f in filings if f.submission is submission), Filing(submission, FilingStatus.REJECTED)
    )
    if submission.sender and answerable:
        _send_receipt(contest, session, filing, filings, reading, mail, unused)
    known = addresses(filings)
    if filing.status is FilingStatus.HELD:
        owner = known[0] if known else None
        queue_for_organizer(
            contest, session, "held-organizer", Purpose.NOTICE, submission=submission, owner=owner
        )
        if owner and owner != submission.sender:
            queue(
                contest, session, "held-owner", Purpose.NOTICE, owner, submission.call, submission=submission
            )
    elif filing.bands:
        for address in known:
            if address != submission.sender:
                queue(contest, session, "replaced", Purpose.NOTICE, address, submission.call, filing=filing)


def read_again(contest: Contest, submission: Submission) -> Reading:
    """A stored log, under the rules as they are now."""
    assert submission.log is not None
    log, subject = LOG.unpack(submission.log), read_subject(submission.subject)
    return Reading(log, inspect_log(log, contest.rules, subject, lambda: contest.countries))


def announce_again(contest: Contest, session: Session, submission: Submission) -> None:
    """A new receipt under the same number, for a log whose standing has changed."""
    stored = session.get_one(StoredMail, submission.mail_id)
    answerable = submission.hold is not Hold.AUTOMATIC
    announce(
        contest, session, submission, read_again(contest, submission), read_mail(stored.data), (), answerable
    )


def answer_no_log(contest: Contest, session: Session, mail: Mail, call: str | None) -> None:
    if mail.sender:
        queue(
            contest, session, "no-log", Purpose.RECEIPT, mail.sender, call, reply_to=mail, station_call=call
        )


def _send_receipt(
    contest: Contest,
    session: Session,
    filing: Filing,
    filings: Sequence[Filing],
    reading: Reading,
    mail: Mail,
    unused: Sequence[Unreadable],
) -> None:
    submission, log = filing.submission, reading.log
    assert submission.sender is not None
    subject = read_subject(submission.subject)
    problems = list(reading.inspection.problems)
    if log and log.call:
        problems[:0] = _of_replacement(log, filing)
        beside = [f for f in filings if f.submission.mail_id != submission.mail_id]
        problems += [
            Problem("stray-band", Severity.WARNING, _lines_on(log, band), {"band": band})
            for band in filing.bands
            if any(band in f.bands and f.submission.qsos_by_band[band] > 2 for f in beside)
        ]
        if subject.call is None:
            problems.append(Problem("no-subject", Severity.NOTE, facts={"call": log.call}))
    attachments = []
    if log and submission.refusal == "format-not-admitted" and Format.CABRILLO in contest.rules.formats:
        name = f"{submission.station}-{'-'.join(log.bands)}.log"
        attachments.append(Attachment(name, to_cabrillo(log).encode(), "text/plain"))
    # A stranger learns nothing of the station's other logs.
    own = submission.sender in addresses(filings) and filing.status is not FilingStatus.HELD
    items, closes = (
        quoted(merged(problems), log),
        contest.rules.closes(filing.expedition or submission.expedition),
    )
    outcome = _outcome(filing, bool(unused) or any(i.problem.severity is Severity.WARNING for i in items))
    subject_call = subject.call if submission.station and submission.station in (subject.call or "") else None
    queue(
        contest,
        session,
        "receipt",
        Purpose.RECEIPT,
        submission.sender,
        submission.call,
        reply_to=mail,
        attachments=attachments,
        filing=filing,
        outcome=outcome,
        subject_call=subject_call,
        inspection=reading.inspection,
        problems=items,
        alarms=[item for item in items if item.problem.code in _ALARMING],
        by_severity=_by_severity(items, outcome),
        unused=unused,
        converted=attachments[0].name if attachments else None,
        on_file=_on_file(filings) if own else None,
        code=code_for(contest, session, submission.station or "", submission.sender)
        if own and filing.taken
        else None,
        closes=closes,
        in_time=submission.received < closes,
        may_resend=contest.clock() < closes,
        behind_earlier=not filing.bands and contest.rules.late_logs is not LateLogs.IGNORED,
    )


def _outcome(filing: Filing, warned: bool) -> ReceiptOutcome:
    if filing.status is FilingStatus.ACCEPTED and warned:
        return ReceiptOutcome.WARNINGS
    return ReceiptOutcome.REFUSED if filing.status is FilingStatus.REJECTED else ReceiptOutcome(filing.status)


def _by_severity(items: Sequence[Quoted], outcome: ReceiptOutcome) -> dict[Severity, list[Quoted]]:
    """Whoever must send the log again is spared the notes."""
    return {
        severity: [i for i in items if i.problem.severity is severity and i.problem.code not in _ALARMING]
        for severity in Severity
        if severity is not Severity.NOTE or outcome is not ReceiptOutcome.REFUSED
    }


def _lines_on(log: Log, band: Band) -> tuple[int, ...]:
    return tuple(qso.line for qso in log.qsos if qso.band is band)


def _of_replacement(log: Log, filing: Filing) -> Iterator[Problem]:
    for earlier in filing.replaces:
        assert earlier.log is not None
        old_log = LOG.unpack(earlier.log)
        for band in in_band_order(set(filing.bands) & set(earlier.bands)):
            old, new = (sum(qso.band is band for qso in each.qsos) for each in (old_log, log))
            if new <= 0.7 * old and old - new >= 2:
                yield Problem("much-shorter", Severity.WARNING, facts={"band": band, "old": old, "new": new})
            elif old >= 3 and not same_qsos(log, old_log, band):
                yield Problem("different-qsos", Severity.WARNING, facts={"band": band})


def _on_file(filings: Sequence[Filing]) -> list[OnFile]:
    return [
        OnFile(band, filing.submission.receipt, filing.status is FilingStatus.LATE)
        for band in Band
        for filing in filings
        if band in filing.bands
    ]
