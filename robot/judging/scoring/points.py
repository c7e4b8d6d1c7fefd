"""Points for a QSO, and the score of a station's QSOs."""

from collections.abc import Iterable, Sequence
from functools import cache

from robot.judging.inspection.line_rules import usable
from robot.judging.results import Line, Score, Tally
from robot.judging.table import BandLog
from robot.radio.band import Band, in_band_order
from robot.radio.locator import km_between, point_of, square_of
from robot.rules.model import Formula, Rules


class QsoScorer:
    def __init__(self, rules: Rules) -> None:
        length = rules.exchange.locator
        self._point = cache(lambda text: point_of(locator) if (locator := usable(text, length)) else None)
        self._scoring = rules.scoring

    def price(self, lines: Iterable[Line], band: Band | None) -> None:
        """Give each line its distance, where both locators are known, and the points that it claims."""
        point, per_km = self._point, self._scoring.points == "km"
        factor = self._scoring.band_points.get(band, 1) if band else 1
        # IARU truncates and adds 1; rounding adds a half and truncates.
        added = 1.0 if self._scoring.distance == "iaru" else 0.5
        own = here = None
        for line in lines:
            if line.sent.locator is not own:
                own = line.sent.locator
                here = point(own)
            there = point(line.true_locator or line.received.locator)
            km = line.km = (int(km_between(here, there) + added) or 1) if here and there else None
            line.claimed = (km or 0) * factor if per_km else factor


def scores(sheets: Sequence[BandLog], rules: Rules) -> tuple[Score, Score]:
    """A station's score before cross-checking, and after."""
    claimed, checked = {}, {}
    for band in in_band_order(sheet.band for sheet in sheets if sheet.band):
        lines = [line for sheet in sheets if sheet.band is band for line in sheet.lines]
        before, after = [line for line in lines if line.claimed], [line for line in lines if line.points]
        logged = [line.received.locator or "" for line in before]
        claimed[band] = _tally(before, sum([line.claimed for line in before]), logged, rules)
        true = [line.true_locator or line.received.locator or "" for line in after]
        checked[band] = _tally(after, sum([line.points for line in after]), true, rules)
    return _total(claimed, rules), _total(checked, rules)


def _tally(lines: list[Line], points: int, locators: list[str], rules: Rules) -> Tally:
    squares = set(map(square_of, locators)) - {""}
    if not rules.scoring.own_square:
        squares -= {square_of(line.sent.locator or "") for line in lines}
    multiplier = 1 if rules.scoring.formula is Formula.POINTS else len(squares)
    longest = max([line.km or 0 for line in lines], default=0)
    return Tally(len(lines), points, tuple(sorted(squares)), points * multiplier, longest)


def _total(bands: dict[Band, Tally], rules: Rules) -> Score:
    tallies = bands.values()
    points = sum(tally.points for tally in tallies)
    squares = tuple(square for tally in tallies for square in tally.squares)  # once for each band
    together = rules.scoring.formula is Formula.ALL_SQUARES
    total = Tally(
        qsos=sum(tally.qsos for tally in tallies),
        points=points,
        squares=squares,
        score=points * len(squares) if together else sum(tally.score for tally in tallies),
        longest_km=max((tally.longest_km for tally in tallies), default=0),
    )
    return Score(total, {band: tally for band, tally in bands.items() if band in rules.bands or tally.qsos})
