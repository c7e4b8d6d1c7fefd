"""A score's breakdown in words and columns, so that an entrant can redo the sum."""

from dataclasses import dataclass
from functools import cached_property

from robot.judging.results import Score, Tally
from robot.judging.scoring.breakdown import Breakdown, Part
from robot.judging.scoring.points import breakdown_of
from robot.radio.band import Band
from robot.reports.check_report import Difference
from robot.reports.labels import Labels
from robot.reports.words import Words
from robot.rules.model import Formula, Multiplier, Rules


@dataclass(frozen=True, slots=True)
class Figure:
    title: str
    value: int
    short_title: str  # for a narrow table


@dataclass(frozen=True, slots=True)
class ScoreTable:
    head: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


class Sums:
    """Templates get it as `sums(rules)`. A `band` of None is the total."""

    def __init__(self, words: Words, rules: Rules) -> None:
        self._words, self._rules, self._scoring = words, rules, rules.scoring

    @property
    def counts_squares(self) -> bool:
        return Multiplier.SQUARE in self._scoring.multiplied_by or bool(self._scoring.square_bonus)

    def figures(self, score: Score, band: Band | None = None) -> list[Figure]:
        """What stands between the points and the score. Squares are shown where nothing else multiplies."""
        breakdown, kinds = self._breakdown(score, band), self._scoring.multiplied_by
        name = "multipliers" if len(kinds) > 1 else kinds[0] if kinds else Multiplier.SQUARE
        figures = [self._figure(name, breakdown.multiplier if kinds else len(score.tally(band).squares))]
        if self._scoring.square_bonus or self._scoring.km_bonus:
            figures.append(self._figure("bonus", breakdown.bonus))
        return figures

    def stands_alone(self, score: Score, band: Band | None) -> bool:
        """False of a band whose score is no part of the total, since all its points are multiplied as one."""
        return band is None or len(score.bands) == 1 or self._breakdown(score, None).bands is not None

    def table(self, score: Score) -> ScoreTable:
        words, number = self._words, self._words.number

        def between(band: Band | None) -> list[Figure]:
            figures = self.figures(score, band)[0 if self._scoring.multiplied_by else 1 :]
            title = words("results.points")
            return [Figure(title, score.tally(band).points, title), *figures] if figures else []

        def row(band: Band | None) -> tuple[str, ...]:
            tally = score.tally(band)
            result = number(tally.score) if self.stands_alone(score, band) else ""
            figures = (number(figure.value) for figure in between(band))
            return band or words("results.total"), number(tally.qsos), *figures, result

        titles = (figure.short_title for figure in between(None))
        head = words("results.band"), words("results.qsos"), *titles, words("results.score")
        return ScoreTable(head, tuple(map(row, _rows(score))))

    def workings(self, score: Score) -> list[str]:
        """The sum written out, for each band and for the total."""
        return [
            f"{band or self._words('results.total')}: {self.working(score, band)}"
            for band in _rows(score)
            if self.stands_alone(score, band)
        ]

    def working(self, score: Score, band: Band | None = None) -> str:
        words, breakdown = self._words, self._breakdown(score, band)
        if breakdown.bands is not None:
            if len(score.bands) == 1:
                return self.working(score, next(iter(score.bands)))
            sum_ = " + ".join(map(words.number, breakdown.bands or [0]))
        else:
            points = [self._part(part, score.tally(band)) for part in breakdown.parts or [Part(0, 0, 1)]]
            counts = [words(f"sums.count-{each.kind}", count=each.count) for each in breakdown.multipliers]
            product = f"{_grouped(points)} × {_grouped(counts)}" if counts else " + ".join(points)
            bonuses = (words(f"sums.bonus-{b.kind}", count=b.count, each=b.each) for b in breakdown.bonuses)
            sum_ = " + ".join([product, *bonuses])
        return f"{sum_} = {words.number(breakdown.score)}"

    def formula(self) -> str:
        """How the rules turn points into a score."""
        words, scoring = self._words, self._scoring
        if scoring.formula is Formula.POINTS or scoring.multiplied_by == (Multiplier.SQUARE,):
            sentences = [words(f"rulebook.formula-{scoring.formula}", rules=self._rules)]
        else:
            kinds = [words(f"sums.kind-{kind}") for kind in scoring.multiplied_by]
            sentences = [words(f"sums.formula-{scoring.formula}", kinds=kinds)]
        for kind, each in (("square", scoring.square_bonus), ("km", scoring.km_bonus)):
            sentences += [words(f"sums.then-{kind}", each=each)] if each else []
        return " ".join(sentences)

    def same_square(self) -> str:
        """What a QSO inside one's own square scores. Nothing if it is like any other."""
        scoring = self._scoring
        if not scoring.same_square_points:
            return ""
        weighted = scoring.points != "fixed" and any(times > 1 for times in scoring.band_points.values())
        return self._words("rulebook.same-square", rules=self._rules, weighted=weighted)

    def factors(self) -> list[str]:
        """The rules' factors, a sentence for each."""
        return [
            self._words(
                "rulebook.factor",
                rules=self._rules,
                labels=self._labels,
                factor=factor,
                countries=[self._labels.country(prefix) for prefix in factor.countries],
            )
            for factor in self._scoring.factors
        ]

    def weights(self, score: Score) -> str:
        """Where the numbers come from that the working multiplies its points by. Nothing if it has none."""
        if not any(part.factors for part in self._breakdown(score, None).parts):
            return ""
        points = self._words(
            f"rulebook.points-{self._scoring.points}", rules=self._rules, labels=self._labels
        )
        return " ".join(filter(None, [points, self.same_square(), *self.factors()]))

    def besides(self, difference: Difference) -> str:
        """What went, or came, with a QSO besides its points and its square. It follows another sentence."""
        words, sentences = self._words, []
        things = (
            [words("sums.the-country", name=self._labels.country(difference.country))]
            if difference.country
            else []
        )
        things += [words("sums.the-prefix", name=difference.prefix)] if difference.prefix else []
        lost, gained = ([], things) if difference.line.points else (things, [])
        if difference.bonus:
            (gained if difference.bonus > 0 else lost).append(
                words("sums.bonus-points", count=abs(difference.bonus))
            )
        for key, items in (("sums.also-lost", lost), ("sums.also-gained", gained)):
            sentences += [f" {words(key, things=items)}"] if items else []
        return "".join(sentences)

    @cached_property
    def _labels(self) -> Labels:
        return Labels(self._words, self._rules)

    def _breakdown(self, score: Score, band: Band | None) -> Breakdown:
        return breakdown_of(score, band, self._rules)

    def _figure(self, name: str, value: int) -> Figure:
        title = self._words("results.squares" if name == Multiplier.SQUARE else f"sums.column-{name}")
        short = f"sums.short-{name}"
        return Figure(title, value, self._words(short) if self._words.has(short) else title)

    def _part(self, part: Part, tally: Tally) -> str:
        # A score stored without a breakdown has its weights in its points.
        in_km = self._scoring.points == "km" and not self._scoring.same_square_points and tally.breakdown
        base = self._words("sums.count-km" if in_km else "sums.count-points", count=part.base)
        return " × ".join([base, *map(self._words.number, part.factors)])


def _rows(score: Score) -> list[Band | None]:
    return [*score.bands, None] if len(score.bands) > 1 else [*score.bands]


def _grouped(terms: list[str]) -> str:
    return terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"
