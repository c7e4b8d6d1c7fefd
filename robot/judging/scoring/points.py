"""Points for a QSO, and the score of a station's QSOs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from math import floor, prod

from robot.judging.inspection.line_rules import usable
from robot.judging.results import Line, Score, Tally
from robot.judging.scoring.breakdown import Bonus, Breakdown, Multipliers, Part
from robot.judging.scoring.priced_mode import priced_mode
from robot.judging.table import BandLog
from robot.memo import memo
from robot.radio.band import Band, in_band_order
from robot.radio.call import station_of
from robot.radio.country import CountryFile, load_countries
from robot.radio.locator import Point, km_between, point_of, square_of, squares_apart
from robot.radio.prefix import prefix_of
from robot.rules.model import Factor, Formula, Multiplier, Rules, Scoring

Countries = Callable[[], CountryFile]  # loaded only for rules that need it
_INNER_RING = 2


@cache
def _points(length: int) -> Callable[[str | None], Point | None]:
    return memo(lambda text: point_of(locator) if (locator := usable(text, length)) else None)


class QsoScorer:
    def __init__(self, rules: Rules, countries: Countries = load_countries) -> None:
        self._point = _points(rules.exchange.locator)
        self._rules, self._scoring, self._countries = rules, rules.scoring, countries
        # IARU truncates and adds 1; rounding adds a half and truncates.
        self._added = 1.0 if rules.scoring.distance == "iaru" else 0.5

    def price(self, lines: Iterable[Line], band: Band | None) -> None:
        """Give each line its distance, where both locators are known, and the points that it claims."""
        scoring, weight = self._scoring, _weight(self._scoring, band)
        plain_km = scoring.points == "km" and scoring.same_square_points is None and not scoring.factors
        point, added = self._point, self._added
        own = here = None
        for line in lines:
            if line.sent.locator is not own:
                own = line.sent.locator
                here = point(own)
            there = point(line.true_locator or line.received.locator)
            km = line.km = (floor(km_between(here, there) + added) or 1) if here and there else None
            line.claimed = (km or 0) * weight if plain_km else self._base(line, band) * self.times(line, band)

    def km(self, own: str | None, other: str | None) -> int:
        here, there = self._point(own), self._point(other)
        return (floor(km_between(here, there) + self._added) or 1) if here and there else 0

    def times(self, line: Line, band: Band | None) -> int:
        return prod(self.factors(line, band))

    def factors(self, line: Line, band: Band | None) -> tuple[int, ...]:
        """What its points are multiplied by: the band's weight, then each factor that fits."""
        fitting = (factor.times for factor in self._scoring.factors if self._fits(factor, line))
        return tuple(times for times in (_weight(self._scoring, band), *fitting) if times > 1)

    def country(self, line: Line) -> str | None:
        """Of the station worked."""
        country = self._countries().country_of(line.qso.call or "")
        return country.prefix if country else None

    def _base(self, line: Line, band: Band | None) -> int:
        scoring = self._scoring
        own, other = line.sent.locator or "", line.true_locator or line.received.locator or ""
        if line.km and scoring.same_square_points and square_of(own) == square_of(other):
            return scoring.same_square_points
        if scoring.points == "fixed":
            return scoring.band_points.get(band, 1) if band else 1
        if scoring.points == "rings" and line.km:
            return _INNER_RING + squares_apart(own, other)
        return line.km or 0

    def _fits(self, factor: Factor, line: Line) -> bool:
        return (
            (not factor.modes or priced_mode(line.qso, self._rules) in factor.modes)
            and (not factor.calls or line.worked in map(station_of, factor.calls))
            and (not factor.countries or (self.country(line) or "").upper() in factor.countries)
        )


def _weight(scoring: Scoring, band: Band | None) -> int:
    """Under fixed points, `band_points` are the points themselves."""
    return scoring.band_points.get(band, 1) if band and scoring.points != "fixed" else 1


def scores(
    sheets: Sequence[BandLog], rules: Rules, countries: Countries = load_countries
) -> tuple[Score, Score]:
    """A station's score before cross-checking, and after."""
    return ScoreCounter(rules, countries).scores(sheets)


class ScoreCounter:
    """Adds priced lines up. One serves a whole contest."""

    def __init__(self, rules: Rules, countries: Countries) -> None:
        self._rules, self._scoring, self._counted = rules, rules.scoring, rules.counted
        self._scorer, self._multiplied_by = QsoScorer(rules, countries), rules.scoring.multiplied_by

    def scores(self, sheets: Sequence[BandLog]) -> tuple[Score, Score]:
        claimed, checked = {}, {}
        for band in in_band_order(sheet.band for sheet in sheets if sheet.band):
            lines = [line for sheet in sheets if sheet.band is band for line in sheet.lines]
            before = [line for line in lines if line.claimed]
            logged = [line.received.locator or "" for line in before]
            claimed[band] = self._tally(band, before, [line.claimed for line in before], logged)
            checked[band] = self._checked(band, [line for line in lines if line.points])
        return _total(claimed, self._rules), _total(checked, self._rules)

    def rescored(self, score: Score, counting: Mapping[Band, list[Line]]) -> Score:
        """A checked score, where these are the lines that count on those bands."""
        again = {band: self._checked(band, lines) for band, lines in counting.items()}
        return _total({**score.bands, **again}, self._rules)

    def _checked(self, band: Band, counting: list[Line]) -> Tally:
        true = [line.true_locator or line.received.locator or "" for line in counting]
        return self._tally(band, counting, [line.points for line in counting], true)

    def _tally(self, band: Band, lines: list[Line], points: list[int], locators: list[str]) -> Tally:
        """Of the lines that score on one band, each with its points and the locator worked."""
        scoring, scorer = self._scoring, self._scorer
        worked: dict[Multiplier, set[str]] = defaultdict(set)
        worked[Multiplier.SQUARE] = self._squares(lines, locators)
        if Multiplier.COUNTRY in self._counted:
            worked[Multiplier.COUNTRY] = set(filter(None, map(scorer.country, lines)))
        if Multiplier.PREFIX in self._counted:
            worked[Multiplier.PREFIX] = {prefix_of(line.qso.call) for line in lines if line.qso.call}
        bonuses = []
        if scoring.square_bonus:
            bonuses.append(Bonus("square", len(worked[Multiplier.SQUARE]), scoring.square_bonus))
        if scoring.km_bonus:
            km = sum(map(scorer.km, (line.sent.locator for line in lines), locators))
            bonuses.append(Bonus("km", km, scoring.km_bonus))
        multipliers = tuple(Multipliers(kind, len(worked[kind])) for kind in self._multiplied_by)
        breakdown = Breakdown(self._parts(band, lines, points), multipliers, tuple(bonuses))
        return Tally(
            qsos=len(lines),
            points=breakdown.points,
            squares=tuple(sorted(worked[Multiplier.SQUARE])),
            score=breakdown.score,
            longest_km=max([line.km or 0 for line in lines], default=0),
            countries=tuple(sorted(worked[Multiplier.COUNTRY])),
            prefixes=tuple(sorted(worked[Multiplier.PREFIX])),
            breakdown=breakdown,
        )

    def _squares(self, lines: list[Line], locators: list[str]) -> set[str]:
        squares = set(map(square_of, locators)) - {""}
        if self._scoring.own_square is True:
            return squares
        own = {square for text in {line.sent.locator for line in lines} if (square := usable(text, 4))}
        return squares | own if self._scoring.own_square == "always" else squares - own

    def _parts(self, band: Band, lines: list[Line], points: list[int]) -> tuple[Part, ...]:
        alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
        if self._scoring.factors:
            for line, earned in zip(lines, points, strict=True):
                alike[self._scorer.factors(line, band)].append(earned)
        elif lines:
            alike[self._scorer.factors(lines[0], band)] = points
        return tuple(
            Part(len(each), sum(each) // prod(by), prod(by), by) for by, each in sorted(alike.items())
        )


def _total(bands: dict[Band, Tally], rules: Rules) -> Score:
    shown = {band: tally for band, tally in bands.items() if band in rules.bands or tally.qsos}
    tallies = shown.values()
    breakdown = _joined([tally.breakdown for tally in tallies if tally.breakdown], rules.scoring)
    total = Tally(
        qsos=sum(tally.qsos for tally in tallies),
        points=breakdown.points,
        squares=sum((tally.squares for tally in tallies), ()),  # once for each band
        score=breakdown.score,
        longest_km=max((tally.longest_km for tally in tallies), default=0),
        countries=sum((tally.countries for tally in tallies), ()),
        prefixes=sum((tally.prefixes for tally in tallies), ()),
        breakdown=breakdown,
    )
    return Score(total, shown)


def _joined(bands: Sequence[Breakdown], scoring: Scoring) -> Breakdown:
    parts: dict[tuple[int, ...], Part] = {}
    for part in (part for band in bands for part in band.parts):
        like = parts.get(part.factors)
        parts[part.factors] = (
            Part(like.qsos + part.qsos, like.base + part.base, part.times, part.factors) if like else part
        )
    return Breakdown(
        tuple(parts[by] for by in sorted(parts)),
        tuple(
            Multipliers(kind, sum(band.multipliers[index].count for band in bands))
            for index, kind in enumerate(scoring.multiplied_by)
        ),
        tuple(
            Bonus(each[0].kind, sum(bonus.count for bonus in each), each[0].each)
            for each in zip(*(band.bonuses for band in bands), strict=True)
        ),
        None if scoring.formula is Formula.ALL_SQUARES else tuple(band.score for band in bands),
    )


def breakdown_of(score: Score, band: Band | None, rules: Rules) -> Breakdown:
    """Of one band, or of the total. `rules` are those that the score was made under."""
    tally = score.tally(band)
    if tally.breakdown:
        return tally.breakdown
    if band is None:
        return _joined([breakdown_of(score, each, rules) for each in score.bands], rules.scoring)
    # Release 1.0.0 stored none. It knew no factor and no bonus, and multiplied by squares alone.
    squares = tuple(Multipliers(kind, len(tally.squares)) for kind in rules.scoring.multiplied_by)
    return Breakdown((Part(tally.qsos, tally.points, 1),) if tally.qsos else (), squares)
