"""What a station's logs and subjects declare, and the category that this puts it in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from robot.judging.filed import Filed
from robot.judging.subject import plain, words_of
from robot.logs.model import Operators, Power
from robot.logs.values.category import CategoryTags
from robot.memo import memo
from robot.radio.band import Band
from robot.radio.call import is_call
from robot.rules.model import Category, Rules

_MULTI = re.compile(r"MULTI(?:-?OP(?:ERADOR)?)?|MO-?(?:[LH]P|[SMA]B|QRP)")
_NEGATIONS = frozenset({"NON", "NO", "NOT", "NAO"})
# A station fits its own class and any above it. One that says nothing of its power may have used any.
_RESTRAINT = {None: 0, Power.HIGH: 0, Power.LOW: 1, Power.QRP: 2}


@dataclass(frozen=True, slots=True)
class Declared:
    """What a station's logs and subjects say of it."""

    portable: bool
    operators: Operators | None
    band: Band | None
    words: frozenset[str]
    power: Power | None = None
    hours: int | None = None
    texts: tuple[str, ...] = ()  # each subject and category, with its words in order


def declared_by(logs: Sequence[Filed]) -> Declared:
    headers = [filed.log.header for filed in logs]
    subject_words = {word for filed in logs for word in filed.subject.words}
    operators = {header.operators for header in headers} - {None}
    if not operators and any(map(_MULTI.fullmatch, subject_words)):
        operators = {Operators.MULTI}
    bands = {None if f.log.header.all_bands else f.log.header.band or f.subject.band for f in logs}
    subjects = [_subject_tags(filed) for filed in logs if filed.subject.words]
    powers = [h.power for h in headers if h.power] or [p for s in subjects if (p := s.power_class(None))]
    hours = [h.hours for h in headers if h.hours] or [n for s in subjects if (n := s.hours())]
    return Declared(
        portable=any(filed.portable for filed in logs),
        operators=Operators.MULTI if Operators.MULTI in operators else next(iter(operators), None),
        band=bands.pop() if len(bands) == 1 else None,
        words=frozenset(subject_words.union(*(words_of(header.category or "") for header in headers))),
        power=min(powers, key=_RESTRAINT.__getitem__, default=None),
        hours=max(hours, default=None),
        texts=(*(" ".join(f.subject.words) for f in logs), *(h.category or "" for h in headers)),
    )


def _subject_tags(filed: Filed) -> CategoryTags:
    """Without the station's own call: QZ6H declares no hours, and QZ1QRP no power."""
    return CategoryTags(" ".join(filed.subject.words).replace(filed.station, " "))


def category_for(declared: Declared, rules: Rules, band: Band | None = None) -> tuple[Category, bool]:
    """The most specific category that fits; else the nearest, which the jury is told of."""
    parts = frozenset().union(*map(_parts_of, declared.words))
    by_power = any(category.power for category in rules.categories)

    def fit(category: Category) -> tuple[int, ...]:
        words = {plain(word) for word in category.words}
        whole = bool(words & declared.words) or any(_has_phrase(declared, word) for word in words)
        part = bool(words & parts)
        conditions = [
            declared.portable == category.portable if category.portable is not None else None,
            (declared.operators or Operators.SINGLE) is category.operators if category.operators else None,
            declared.band is category.band if category.band else None,
            _RESTRAINT[declared.power] >= _RESTRAINT[category.power] if category.power else None,
            declared.hours == category.hours if category.hours else None,
            whole or part if words else None,
        ]
        # SINGLE 6H and SINGLE LOW name the category `single` too, but mean a narrower one.
        return (
            -conditions.count(False),
            bool(category.hours) and declared.hours == category.hours,
            by_power and (whole or part),
            _RESTRAINT[category.power] if conditions[3] else -_RESTRAINT[category.power],
            whole or category.id.upper() in declared.words,
            part,
            conditions.count(True),
        )

    offered = [category for category in rules.categories if category.is_offered(band)]
    # Nobody is held to a time limit that they did not ask for.
    open_to_it = [c for c in offered if c.hours in (None, declared.hours)] or offered
    best = max(open_to_it, key=fit)
    return best, fit(best)[0] == 0


def _has_phrase(declared: Declared, phrase: str) -> bool:
    """LOW POWER is in SINGLE LOW POWER and in SO-LOW-POWER."""
    if len(words := words_of(phrase)) < 2:
        return False
    pattern = re.compile(r"\b" + r"\W+".join(map(re.escape, words)) + r"\b")
    return any(pattern.search(" ".join(words_of(text))) for text in declared.texts)


@memo
def _parts_of(word: str) -> frozenset[str]:
    """SO-LP has SO and LP in it, but NON-ASSISTED has no ASSISTED."""
    pieces = [] if is_call(word) else re.split("[-/]", word)
    return frozenset(
        "-".join(pieces[start:end])
        for start in range(len(pieces))
        if not (start and pieces[start - 1] in _NEGATIONS)
        for end in range(start + 1, len(pieces) + 1)
    )
