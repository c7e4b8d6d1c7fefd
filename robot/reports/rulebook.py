"""The rules and readings in force, in plain words: for `rules show` and the site."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from robot.reports.labels import Labels
from robot.reports.sums import Sums
from robot.reports.words import Words
from robot.rules.model import Area, Multiplier, Rules
from robot.rules.prizes import Award, Measure


@dataclass(frozen=True, slots=True)
class Topic:
    title: str
    sentences: tuple[str, ...]


def last_minute(closes: datetime) -> datetime:
    """People read "until 23:59" more surely than "before 00:00"."""
    return closes - timedelta(seconds=1)


def explain_rules(rules: Rules, words: Words) -> list[Topic]:
    labels, sums = Labels(words, rules), Sums(words, rules)
    dated = bool(rules.periods and rules.deadline)
    area, scoring = rules.must_involve or Area(), rules.scoring
    awards = [award for award in rules.prizes.awards if award.band in (None, *rules.bands)]

    def say(key: str, when: object = True, **facts: object) -> str:
        return words(f"rulebook.{key}", rules=rules, labels=labels, **facts) if when else ""

    def until(key: str, moment: datetime | None) -> str:
        return say(key, time=words.moment(last_minute(moment), rules.zone)) if moment else ""

    topics = {
        "when": [say("period", start=words.moment(p.start), end=words.moment(p.end)) for p in rules.periods]
        or [say("dateless")],
        "bands": [
            say("bands"),
            *(
                say("segments", segments=segments)
                for segments in rules.segments
                if segments.band in rules.bands
            ),
            say("segments-reading", rules.segments),
        ],
        "categories": [
            say("categories", names=[labels.category(category.id) for category in rules.categories]),
            say("portable", rules.separates_portables),
            say("single-band", any(category.band for category in rules.categories)),
            *(say(f"power-{c.power}", c.power, category=c) for c in rules.categories),
            *(say("hours", c.hours, category=c) for c in rules.categories),
            say("category-per-band", rules.category_per == "band"),
            *(say("offered-on", c.offered_on, category=c) for c in rules.categories),
            *(say("category-words", c.words, category=c) for c in rules.categories),
            *(
                say(
                    "region",
                    region=region,
                    countries=[labels.country(c) for c in region.countries],
                    doubtful=[labels.country(c) for c in region.tell_jury],
                )
                for region in rules.regions
            ),
            *(say("licence-class", p, name=name, prefixes=p) for name, p in rules.licence_classes.items()),
            say("not-competing", rules.not_competing),
        ],
        "qsos": [
            say("exchange"),
            say(f"once-per-{rules.once_per}"),
            say(f"own-locator-{rules.own_locator}"),
            say(
                "must-involve",
                area.continents or area.zones,
                continents=[words(f"results.continent-{c}") for c in area.continents],
            ),
            say(
                "must-involve-countries",
                area.countries,
                countries=[labels.country(c) for c in area.countries],
                also=bool(area.continents or area.zones),
            ),
            say("direct"),
        ],
        "scoring": [
            say(f"points-{rules.scoring.points}"),
            say(f"distance-{scoring.distance}", scoring.points == "km" or scoring.km_bonus),
            sums.same_square(),
            *sums.factors(),
            say("factors", len(scoring.factors) > 1),
            sums.formula(),
            say(
                "squares-always" if scoring.own_square == "always" else "squares",
                Multiplier.SQUARE in rules.counted,
            ),
            say("countries", Multiplier.COUNTRY in rules.counted),
            say("prefixes", Multiplier.PREFIX in rules.counted),
            say("ranked"),
        ],
        "logs": [
            say("formats", names=[words(f"results.format-{name}") for name in rules.formats]),
            say("required-header", rules.required_header),
            until("deadline", rules.closes() if dated else None),
            until("expedition-deadline", rules.last_close if dated and rules.expedition_deadline else None),
            say(f"late-{rules.late_logs}"),
        ],
        "checking": [
            say(key) for key in ("own-mistake", "time-gap", "no-log", "no-log-locator", "slips", "jury")
        ],
        "results": [
            until("results-by", rules.results_due if dated else None),
            say("complaints" if rules.complaints.days else "no-complaints"),
            say("championship", rules.championship),
        ],
        "prizes": [
            say(f"manner-{rules.prizes.manner}", awards),
            say(
                f"equal-position-{rules.prizes.equal_position}",
                awards and rules.prizes.manner == "best-position",
            ),
            *(_award(award, labels, words) for award in awards),
            say("ties", awards),
            say("raffle", rules.raffle),
        ],
    }
    return [
        Topic(words(f"rulebook.topic-{name}"), tuple(filter(None, sentences)))
        for name, sentences in topics.items()
        if any(sentences)
    ]


def _award(award: Award, labels: Labels, words: Words) -> str:
    title = labels.text(award.title) or award.band or award.name.capitalize()
    return f"{title}: {'; '.join(_terms(award, labels, words))}."


def _terms(award: Award, labels: Labels, words: Words) -> Iterator[str]:
    yield words("rulebook.award-places", award=award, per=[words(f"rulebook.per-{p}") for p in award.per])
    if award.by is not Measure.SCORE:
        yield words(f"sums.by-{award.by}")
    if award.prizes:
        yield words("rulebook.award-prizes", prizes=[labels.text(prize) for prize in award.prizes])
    only = [
        *map(labels.category, award.categories),
        *map(labels.region, award.regions),
        *map(labels.country, award.countries),
        *(words(f"results.continent-{continent}") for continent in award.continents),
        *award.calls,
    ]
    conditions = {
        "only": only,
        "except": [labels.country(prefix) for prefix in award.except_countries],
        "band": award.title and award.band,
        "expedition": award.expedition,
        "class": award.licence_class,
        "min-qsos": award.min_qsos,
    }
    yield from (words(f"rulebook.award-{key}", value=value) for key, value in conditions.items() if value)
