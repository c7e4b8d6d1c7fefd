"""Make results public as numbered revisions, and final when their time has come."""

import logging
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from sqlalchemy.orm import Session

from robot.errors import NotNowError
from robot.judging.results import Status
from robot.judging.scoring.changes import Change, changes_between, standings
from robot.reports.check_report import check_report
from robot.reports.site.paths import station_page
from robot.reports.words import utc
from robot.service.contest import Contest
from robot.service.intake.docket import Filing, docket, latest_address
from robot.service.jury.agenda import Item, agenda
from robot.service.results.lifecycle import (
    caught_up,
    complaints_close,
    fingerprint,
    is_current,
    owes_revision,
    require_every_log,
    suspending,
)
from robot.service.results.raffle import lapsed_winners
from robot.service.results.scoring import Judged, judge_stored
from robot.service.sending.outbox import queue, queue_for_organizer
from robot.store.documents import CHANGES, RESULTS
from robot.store.queries import Marks, latest_revision, mark, marked_time, record, set_aside, set_mark
from robot.store.tables import Purpose, StoredRevision

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Proposal:
    """What `publish` would make public."""

    judged: Judged
    number: int
    changes: tuple[Change, ...]
    open_items: list[Item]
    never_polled: bool
    lapsed_winners: tuple[str, ...] = ()  # of the raffle


def propose(contest: Contest, progress: Callable[[str], None] = lambda step: None) -> Proposal | None:
    """None when the latest revision already says it all."""
    rules = contest.rules
    if contest.clock() < rules.last_close:
        raise NotNowError("results.logs-due", time=utc(rules.last_close))
    with contest.database.reading() as session:
        require_every_log(contest, session)
        never_polled = marked_time(session, Marks.POLL) is None
        judged, latest = judge_stored(contest, session, progress), latest_revision(session)
        if latest and is_current(session, latest, judged.inputs):
            return None
        if not judged.results.entries:
            raise NotNowError("results.no-logs")
        changes = changes_between(RESULTS.unpack(latest.results), judged.results) if latest else ()
        items = [item for item in agenda(contest, session, judged.results) if item.blocks_publishing]
    lapsed = tuple(lapsed_winners(contest, judged.results))
    return Proposal(judged, latest.number + 1 if latest else 1, changes, items, never_polled, lapsed)


def publish(contest: Contest, proposal: Proposal) -> StoredRevision:
    """Records the revision and queues the entrants' reports. The site follows from what is recorded."""
    judged, now = proposal.judged, contest.clock()
    packed = RESULTS.pack(judged.results)
    with contest.database.writing() as session:
        latest = latest_revision(session)
        inputs = fingerprint(contest, docket(session, contest.rules), record(session))
        if inputs != judged.inputs or (latest.number if latest else 0) + 1 != proposal.number:
            raise NotNowError("results.overtaken")
        final = mark(session, Marks.FINAL) is not None
        if latest and (final or not proposal.changes or not contest.rules.complaints.reopen):
            close = latest.complaints_close
        else:
            close = complaints_close(contest.rules, now)
        revision = StoredRevision(
            number=proposal.number,
            published=now,
            complaints_close=close,
            inputs=judged.inputs,
            last_decision=judged.last_decision,
            changes=CHANGES.pack(proposal.changes),
            results=packed,
        )
        session.add(revision)
        set_mark(session, Marks.SCORED, now, judged.inputs)
        if close is None and not final:
            set_mark(session, Marks.FINAL, now)
        _queue_reports(contest, session, proposal, revision, final or close is None)
    log.info("Published revision %d", revision.number)
    return revision


def _queue_reports(
    contest: Contest, session: Session, proposal: Proposal, revision: StoredRevision, final: bool
) -> None:
    """To every entrant at first; after that, to those for whom something changed."""
    results, close = proposal.judged.results, revision.complaints_close
    changes = {change.station: change for change in proposal.changes}
    filings: dict[str | None, list[Filing]] = defaultdict(list)
    for filing in proposal.judged.filings:
        filings[filing.submission.station].append(filing)
    for station, standing in standings(results).items():
        address, entry = latest_address(filings[station]), results.entries[station]
        if address and (revision.number == 1 or station in changes):
            queue(
                contest,
                session,
                "report",
                Purpose.REPORT,
                address,
                entry.call,
                results=results,
                report=check_report(results, entry),
                standing=standing,
                change=changes.get(station),
                revision=revision,
                final=final,
                may_complain=not final and close is not None and contest.clock() < close,
                page=partial(station_page, station, site_language=contest.language),
            )


def publish_if_unattended(contest: Contest) -> None:
    """The first revision only. A later change waits for the organizer, as does a mail that may hide a log."""
    if not contest.config.contest.auto_publish:
        return
    with contest.database.reading() as session:
        due = latest_revision(session) is None and caught_up(session, contest.rules.last_close)
        due = (
            due and not set_aside(session) and any(filing.bands for filing in docket(session, contest.rules))
        )
    if due and (proposal := propose(contest)):
        publish(contest, proposal)


def finalise_if_due(contest: Contest) -> None:
    with contest.database.writing() as session:
        revision = latest_revision(session)
        if revision is None or revision.complaints_close is None or mark(session, Marks.FINAL):
            return
        pending = suspending(session) or owes_revision(session, revision)
        if not pending and caught_up(session, revision.complaints_close):
            set_mark(session, Marks.FINAL, contest.clock())
            queue_for_organizer(contest, session, "final", revision=revision)
            _announce_diplomas(contest, session, revision)
            log.info("The results are final")


def _announce_diplomas(contest: Contest, session: Session, revision: StoredRevision) -> None:
    if contest.config.site.url is None:  # there is nowhere to send them
        return
    for station, entry in RESULTS.unpack(revision.results).entries.items():
        address = latest_address(docket(session, contest.rules, station))
        if address and entry.status is Status.CLASSIFIED:
            page = partial(station_page, station, site_language=contest.language)
            queue(contest, session, "diploma", Purpose.REPORT, address, entry.call, entry=entry, page=page)
