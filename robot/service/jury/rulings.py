"""Record the jury's decisions, and show what each one changes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy.orm import Session

from robot.errors import BadInputError, NotFoundError
from robot.judging.decisions import Action, Decision, in_force
from robot.judging.results import Entry, Results
from robot.judging.scoring.changes import Change, changes_between
from robot.radio.band import Band
from robot.radio.call import station_of
from robot.service.contest import Contest
from robot.service.intake.docket import FilingStatus, docket, filing_numbered
from robot.service.intake.receipts import announce_again
from robot.service.jury.evidence import entry_of, lines_meant
from robot.service.results.raffle import lapsed_winners
from robot.service.results.scoring import judge_stored
from robot.store.queries import add_decision, latest_revision, record

_ON_A_RECEIPT = {
    Action.RELEASE: (FilingStatus.HELD,),
    Action.ACCEPT_LATE: (FilingStatus.LATE,),
    Action.REFUSE: (FilingStatus.HELD, FilingStatus.ACCEPTED, FilingStatus.SUPERSEDED, FilingStatus.LATE),
}


@dataclass(frozen=True, slots=True)
class Motion:
    """A decision as the jury words it."""

    action: Action
    target: str  # a call, a receipt number or a decision's number
    reason: str
    value: str | None = None  # for a QSO: the call worked, or a line number
    band: Band | None = None
    line: int | None = None


@dataclass(frozen=True, slots=True)
class Ruling:
    decision: Decision
    changes: tuple[Change, ...]
    results: Results
    published: bool
    lapsed_winners: tuple[str, ...] = ()  # of the raffle


def require_reason(reason: str) -> None:
    if not reason.strip(" ."):
        raise BadInputError("jury.no-reason")


def decide(contest: Contest, motion: Motion) -> Ruling:
    require_reason(motion.reason)
    with contest.database.reading() as session:
        before = judge_stored(contest, session).results
    with contest.database.writing() as session:
        decision = _decision(contest, session, motion, before)
        _refuse_repeat(decision, in_force(record(session, decision.station)))
        decision = add_decision(session, decision)
        if motion.action in (Action.RELEASE, Action.ACCEPT_LATE):
            announce_again(
                contest, session, filing_numbered(session, contest.rules, motion.target).submission
            )
    with contest.database.reading() as session:
        after, published = judge_stored(contest, session).results, latest_revision(session) is not None
    return Ruling(
        decision, changes_between(before, after), after, published, tuple(lapsed_winners(contest, after))
    )


def decisions_made(contest: Contest) -> list[Decision]:
    """The whole record, undone decisions too."""
    with contest.database.reading() as session:
        return record(session)


def _refuse_repeat(decision: Decision, standing: Sequence[Decision]) -> None:
    """Otherwise undoing it would leave its twin in force."""
    lasting = decision.action in (Action.DISQUALIFY, Action.CHECKLOG, Action.SET_ASIDE)
    for earlier in standing if lasting else standing[-1:]:
        if replace(decision, number=earlier.number, made=earlier.made, reason=earlier.reason) == earlier:
            raise BadInputError("jury.repeated", number=earlier.number)


def _decision(contest: Contest, session: Session, motion: Motion, results: Results) -> Decision:
    action, value = motion.action, motion.value
    station = station_of(motion.target.strip().upper())

    def made(
        station: str,
        value: str | None,
        band: Band | None = None,
        worked: str | None = None,
        time: datetime | None = None,
    ) -> Decision:
        return Decision(0, contest.clock(), action, station, motion.reason.strip(), value, band, worked, time)

    if action is Action.UNDO:
        standing = {str(decision.number): decision for decision in in_force(record(session))}
        if motion.target not in standing:
            raise NotFoundError("jury.no-decision", number=motion.target)
        return made(standing[motion.target].station, motion.target)
    if action in _ON_A_RECEIPT:
        filing = filing_numbered(session, contest.rules, motion.target)
        if filing.status not in _ON_A_RECEIPT[action]:
            raise BadInputError(
                "jury.other-status", receipt=filing.submission.receipt, status=filing.status, action=action
            )
        return made(filing.submission.station or "", filing.submission.receipt)
    if action is Action.EXPEDITION and docket(session, contest.rules, station):
        return made(station, value)  # its log may be late, and so not in the results, until this is decided
    entry = entry_of(results, station)
    if action in (Action.REMOVE, Action.REINSTATE):
        line, *others = lines = lines_meant(results, entry, value or "", motion.band, motion.line)
        if others:
            raise BadInputError("jury.several-qsos", call=entry.call, lines=lines)
        return made(station, str(line.qso.line), line.band, line.worked, line.qso.time)
    return made(station, _checked_value(motion, entry, results), motion.band)


def _checked_value(motion: Motion, entry: Entry, results: Results) -> str | None:
    value = motion.value or ""
    if motion.action is Action.TIE:
        other = entry_of(results, value)
        scores = [(entry.tally(band).score, other.tally(band).score) for band in (None, *entry.checked.bands)]
        if other is entry or all(ours != theirs for ours, theirs in scores):
            raise BadInputError("jury.not-tied", call=entry.call, other=other.call)
        return other.station
    if motion.action is Action.CATEGORY:
        value = _category_meant(value, results)
    choices = {
        Action.CATEGORY: [category.id for category in results.rules.categories],
        Action.DISMISS: [flag.code for flag in results.flags if flag.call == entry.call],
    }.get(motion.action)
    if choices is not None and value not in choices:
        raise BadInputError("jury.no-such-choice", value=value, call=entry.call, choices=choices)
    if motion.band and motion.band not in entry.checked.bands:
        raise NotFoundError(
            "jury.no-band", call=entry.call, band=motion.band, bands=tuple(entry.checked.bands)
        )
    if motion.action is not Action.LICENCE:
        return None if motion.value is None else value
    if not value.strip():
        raise BadInputError("jury.no-class")
    return value.strip().upper()


def _category_meant(name: str, results: Results) -> str:
    """`name` is an id, or the title that the results show."""
    for category in results.rules.categories:
        if name.casefold() in map(str.casefold, (category.title or {}).values()):
            return category.id
    return name
