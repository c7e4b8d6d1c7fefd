"""Which version of each log stands.

Nothing here is stored: it follows from the submissions, the rules and the jury's decisions, so an extended
deadline or an undone decision needs no repair.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy.orm import Session

from robot.errors import NotFoundError
from robot.judging.decisions import Action, Decision, in_force
from robot.judging.entrant import is_expedition
from robot.judging.filed import Filed
from robot.judging.subject import read_subject
from robot.radio.band import Band
from robot.rules.model import LateLogs, Rules
from robot.store import queries
from robot.store.documents import LOG
from robot.store.tables import Submission


class FilingStatus(StrEnum):
    ACCEPTED = "accepted"
    SUPERSEDED = "superseded"
    LATE = "late"
    HELD = "held"
    REJECTED = "rejected"


@dataclass(frozen=True, slots=True)
class Filing:
    submission: Submission
    status: FilingStatus
    bands: tuple[Band, ...] = ()  # those on which it stands
    expedition: bool = False
    replaces: tuple[Submission, ...] = ()
    by_expedition_deadline: bool = False  # otherwise it would be late

    @property
    def taken(self) -> bool:
        """It is known to be the station's own."""
        return self.status not in (FilingStatus.HELD, FilingStatus.REJECTED)

    def filed(self) -> Filed:
        assert self.submission.log is not None, "only a readable log stands"
        return Filed(
            LOG.unpack(self.submission.log),
            read_subject(self.submission.subject),
            late=self.status is FilingStatus.LATE,
            replaced=frozenset(self.submission.bands) - set(self.bands),
        )


def docket(
    session: Session, rules: Rules, station: str | None = None, supposing: Sequence[Decision] = ()
) -> list[Filing]:
    """Every submission, or one station's, in order of arrival. `supposing` are decisions not yet made."""
    submissions: dict[str | None, list[Submission]] = defaultdict(list)
    for submission in queries.submissions(session, station):
        submissions[submission.station].append(submission)
    decisions: dict[str | None, list[Decision]] = defaultdict(list)
    for decision in in_force([*queries.record(session, station), *supposing] if submissions else ()):
        decisions[decision.station].append(decision)
    filings = [f for name, own in submissions.items() for f in _of_station(own, rules, decisions[name])]
    return sorted(filings, key=lambda filing: (filing.submission.received, filing.submission.id))


def _of_station(
    submissions: Sequence[Submission], rules: Rules, decisions: Sequence[Decision]
) -> list[Filing]:
    ruled = {d.value: d.action for d in decisions if d.action in (Action.RELEASE, Action.REFUSE)}
    excused = {d.value for d in decisions if d.action is Action.ACCEPT_LATE}
    filings, taken = [], []
    for submission in submissions:
        if submission.refusal or ruled.get(submission.receipt) is Action.REFUSE:
            filings.append(Filing(submission, FilingStatus.REJECTED))
        elif submission.hold and not submission.released and submission.receipt not in ruled:
            filings.append(Filing(submission, FilingStatus.HELD))
        else:
            taken.append(submission)
    expedition = is_expedition(any(submission.expedition for submission in taken), decisions)
    late = {s.id for s in taken if s.received >= rules.closes(expedition) and s.receipt not in excused}
    extended = {s.id for s in taken if s.received >= rules.closes() and s.receipt not in excused} - late

    holders, replaces = _holders(taken, late, rules)
    for submission in taken:
        bands = tuple(band for band in submission.bands if submission in holders[band])
        status = FilingStatus.ACCEPTED if bands else FilingStatus.SUPERSEDED
        status = FilingStatus.LATE if submission.id in late else status
        replaced = tuple(replaces[submission.id])
        filings.append(Filing(submission, status, bands, expedition, replaced, submission.id in extended))
    return filings


def _holders(
    taken: Sequence[Submission], late: set[int], rules: Rules
) -> tuple[dict[Band, list[Submission]], dict[int, dict[Submission, None]]]:
    """The logs that stand on each band, and those that each log replaced."""
    holders: dict[Band, list[Submission]] = defaultdict(list)
    replaces: dict[int, dict[Submission, None]] = defaultdict(dict)
    strays: list[tuple[Submission, Band]] = []
    for submission in sorted(taken, key=lambda s: s.id in late):
        is_late = submission.id in late
        for band in () if is_late and rules.late_logs is LateLogs.IGNORED else submission.bands:
            earlier = holders[band]
            if not earlier or earlier[0].mail_id == submission.mail_id:  # perhaps two days of one band
                earlier.append(submission)
            elif is_late and earlier[0].id not in late:
                continue
            elif _is_stray(submission, band, earlier[0]):
                strays.append((submission, band))
            else:
                replaces[submission.id].update(dict.fromkeys(earlier))
                holders[band] = [submission]
    for submission, band in strays:  # they stand beside that band's log, for as long as their own log does
        if submission in holders[_main_band(submission)]:
            holders[band].append(submission)
    return holders, replaces


def _main_band(submission: Submission) -> Band:
    return max(submission.bands, key=submission.qsos_by_band.__getitem__)


def _is_stray(submission: Submission, band: Band, earlier: Submission) -> bool:
    """A line or two typed with the wrong band, in another band's log, must not replace a whole log."""
    counts, main = submission.qsos_by_band, _main_band(submission)
    few = (
        counts[band] <= 2
        and 3 * counts[band] <= counts[main]
        and 2 * counts[band] < earlier.qsos_by_band[band]
    )
    return few and main not in earlier.bands


def addresses(filings: Iterable[Filing]) -> list[str]:
    """Those that may write for a station, from its filings. The first is its owner."""
    senders = (filing.submission.sender for filing in filings if filing.taken)
    return list(dict.fromkeys(sender for sender in senders if sender))


def latest_address(filings: Iterable[Filing]) -> str | None:
    """Where a station last wrote from, which is where it reads its mail."""
    senders = [filing.submission.sender for filing in filings if filing.taken and filing.submission.sender]
    return senders[-1] if senders else None


def filing_numbered(session: Session, rules: Rules, receipt: str) -> Filing:
    """By its receipt number, with or without the year."""
    for filing in docket(session, rules):
        if receipt.strip() in (filing.submission.receipt, f"{filing.submission.id:0{len(receipt)}d}"):
            return filing
    raise NotFoundError("intake.no-receipt", receipt=receipt)
