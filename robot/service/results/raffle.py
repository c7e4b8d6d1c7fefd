"""Draw the raffle, once."""

from sqlalchemy.orm import Session

from robot.errors import BadInputError, BadSettingsError, NotNowError
from robot.judging.awards.raffle import Draw, eligible
from robot.judging.results import Results
from robot.service.contest import Contest
from robot.service.results.lifecycle import require_every_log
from robot.service.results.scoring import judge_stored
from robot.store.documents import RESULTS
from robot.store.queries import draws, latest_revision
from robot.store.tables import StoredDraw


def draw_raffle(contest: Contest, seed: str, reason_to_repeat: str | None = None) -> Draw:
    raffle, seed = contest.rules.raffle, seed.strip()
    if raffle is None:
        raise BadSettingsError("results.no-raffle")
    if not seed or not seed.isprintable():
        raise BadInputError("results.no-seed")
    if contest.clock() < contest.rules.last_close:
        raise NotNowError("results.raffle-early")
    with contest.database.reading() as session:
        stations = _entered(contest, session)
    if not stations:
        raise NotNowError("results.raffle-empty", qsos=raffle.min_qsos)
    with contest.database.writing() as session:
        earlier = draws(session)
        if earlier and not (reason_to_repeat or "").strip():
            raise NotNowError("results.drawn", seed=earlier[-1].seed, winners=earlier[-1].winners)
        draw = Draw(contest.clock(), seed, stations, raffle.winners, reason_to_repeat if earlier else None)
        session.add(
            StoredDraw(
                made=draw.made,
                seed=seed,
                stations=" ".join(stations),
                winner_count=raffle.winners,
                reason=draw.reason,
            )
        )
    return draw


def _entered(contest: Contest, session: Session) -> tuple[str, ...]:
    """A draw cannot be taken back, so it waits until there is no doubt of who is in it."""
    revision = latest_revision(session)
    if not revision:
        require_every_log(contest, session)
    stations = eligible(judge_stored(contest, session).results)
    if revision and (changed := set(stations) ^ set(eligible(RESULTS.unpack(revision.results)))):
        raise NotNowError("results.raffle-changed", revision=revision.number, stations=sorted(changed))
    return stations


def lapsed_winners(contest: Contest, results: Results) -> list[str]:
    """Those who won the raffle, and under these results would not have been in it."""
    with contest.database.reading() as session:
        winners = [station for draw in draws(session)[-1:] for station in draw.winners]
    return [station for station in winners if station not in eligible(results)]
