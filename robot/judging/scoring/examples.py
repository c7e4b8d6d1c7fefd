"""Run a rules file's worked examples through the real scoring."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import product
from string import ascii_uppercase

from robot.judging.crosscheck.verdicts import Referee
from robot.judging.entrant import entrant_of
from robot.judging.filed import Filed
from robot.judging.inspection.line_rules import LineRules
from robot.judging.scoring.points import scores
from robot.judging.table import Table
from robot.logs.model import Exchange, Format, Header, Log, Qso
from robot.radio.country import load_countries
from robot.rules.model import Example, Rules

_CALL = "CT1ZZ"


def score_of(example: Example, rules: Rules) -> int:
    if example.call is None:
        rules = rules.model_copy(update={"must_involve": None})
    call = example.call or _CALL
    start = rules.start if rules.periods else datetime(2000, 1, 1, tzinfo=UTC)
    partners = ("CT2Z" + "".join(letters) for letters in product(ascii_uppercase, repeat=4))
    sent = Exchange(locator=example.locator)
    qsos = tuple(
        Qso(
            0,
            start + timedelta(minutes=qso.minute),
            qso.band,
            None,
            qso.mode,
            call,
            sent,
            qso.call or next(partners),
            Exchange(locator=qso.locator),
        )
        for qso in example.qsos
        for _ in range(qso.times)
    )
    entrant = entrant_of([Filed(Log(example.title, Format.CABRILLO, call, Header(), qsos))], rules)
    if example.category:
        entrant = replace(entrant, category=rules.category(example.category), band_categories={})
    table = Table([entrant])
    Referee(table, rules, LineRules(rules, load_countries), alone=True).judge(entrant, ())
    return scores(table.sheets[entrant.station], rules)[0].total.score


def failed_examples(rules: Rules) -> list[str]:
    return [
        f'The example "{example.title}" should score {example.score}, but these settings give {score}. '
        "Check `[scoring]`, or the example's sum."
        for example in rules.examples
        if (score := score_of(example, rules)) != example.score
    ]
