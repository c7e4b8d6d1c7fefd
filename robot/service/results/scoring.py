"""Judge the stored logs, and tell the organizer whenever the results change."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from robot.judging.decisions import Decision
from robot.judging.judge import judge
from robot.judging.results import Results
from robot.mail.compose import Attachment
from robot.reports.exports import ranking_csv
from robot.service.contest import Contest
from robot.service.intake.docket import Filing, docket
from robot.service.results.lifecycle import caught_up, fingerprint
from robot.service.sending.outbox import queue_for_organizer
from robot.store.queries import Marks, latest_revision, mark, record, set_mark
from robot.store.tables import Submission

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Judged:
    results: Results
    filings: list[Filing]
    inputs: str  # their fingerprint
    last_decision: int


def judge_stored(
    contest: Contest,
    session: Session,
    progress: Callable[[str], None] = lambda step: None,
    earlier: Judged | None = None,
    supposing: Sequence[Decision] = (),
) -> Judged:
    """`earlier` results are used again if nothing has changed since. `supposing` is for a dry run."""
    filings, decisions = docket(session, contest.rules, supposing=supposing), [*record(session), *supposing]
    inputs = fingerprint(contest, filings, decisions)
    if earlier and earlier.inputs == inputs:
        return Judged(earlier.results, filings, inputs, len(decisions))
    session.scalars(select(Submission).options(undefer(Submission.log))).all()  # not a query for each log
    logs = [filing.filed() for filing in filings if filing.bands]
    results = judge(logs, contest.rules, decisions, contest.countries, progress)
    return Judged(results, filings, inputs, len(decisions))


def current_results(contest: Contest, progress: Callable[[str], None] = lambda step: None) -> Results:
    """Of the logs as they stand now. Nothing is stored or published."""
    with contest.database.reading() as session:
        return judge_stored(contest, session, progress).results


def score_if_due(contest: Contest) -> Judged | None:
    with contest.database.reading() as session:
        if not caught_up(session, contest.rules.last_close):
            return None
        inputs = fingerprint(contest, docket(session, contest.rules), record(session))
        scored, revision = mark(session, Marks.SCORED), latest_revision(session)
        if scored and scored.value == inputs:
            return None
        judged = judge_stored(contest, session)
    with contest.database.writing() as session:
        set_mark(session, Marks.SCORED, contest.clock(), judged.inputs)
        if revision is None or revision.inputs != judged.inputs:
            csv = Attachment("results.csv", ranking_csv(judged.results, contest.words), "text/csv")
            queue_for_organizer(
                contest,
                session,
                "scored",
                attachments=[csv],
                results=judged.results,
                again=scored is not None,
                published=revision is not None,
                automatic=contest.config.contest.auto_publish,
            )
    log.info("Scored %d stations", len(judged.results.entries))
    return judged
