"""What a QSO and an entry are worth, worked out apart from the judge."""

from collections.abc import Iterable, Sequence
from string import ascii_uppercase as letters

from robot.demo.simulator.clock import HOUR
from robot.demo.simulator.countries import country_of, prefix_of
from robot.demo.simulator.grid import centre_of, km_between
from robot.demo.simulator.logbook import Line
from robot.rules.model import Rules


def points_for(rules: Rules, line: Line, own_locator: str) -> int:
    """What the line is worth if it counts."""
    scoring = rules.scoring
    points = scoring.band_points.get(line.contact.band, 1)
    at_home = scoring.same_square_points if own_locator[:4] == line.locator[:4] else None
    if scoring.points == "fixed":
        points = at_home or points
    elif scoring.points == "rings":
        points *= at_home or 2 + _rings_out(own_locator, line.locator)
    else:
        points *= at_home or _km(rules, own_locator, line.locator)
    for factor in scoring.factors:
        asked = ((country_of(line.call), factor.countries), (line.mode, factor.modes))
        named = not factor.calls or any(line.call in call.split("/") for call in factor.calls)
        if named and all(value in allowed for value, allowed in asked if allowed):
            points *= factor.times
    return points


def _km(rules: Rules, here: str, there: str) -> int:
    km = km_between(centre_of(here), centre_of(there))
    return int(km) + 1 if rules.scoring.distance == "iaru" else max(1, int(km + 0.5))


def _rings_out(here: str, there: str) -> int:
    def steps(axis: int) -> int:
        one, other = (letters.index(at[axis]) * 10 + int(at[2 + axis]) for at in (here, there))
        return abs(one - other)

    return max(min(steps(0), 180 - steps(0)), steps(1))


def minutes_in_time(minutes: Iterable[int], hours: int) -> set[int]:
    """Of an entry's QSOs, by a stopwatch that is stopped once, for the first break of two hours."""
    in_time: set[int] = set()
    used, rested, previous = 0, False, None
    for minute in sorted(minutes):
        gap = 0 if previous is None else minute - previous
        if gap >= 2 * HOUR and not rested:
            gap, rested = 0, True
        used, previous = used + gap, minute
        if used >= hours * HOUR:
            break
        in_time.add(minute)
    return in_time


def score_of(rules: Rules, lines: Sequence[Line], own_locator: str) -> int:
    """Of a station's lines that score."""
    scoring = rules.scoring
    points, multipliers, bonus = [], [], 0
    for band in {line.contact.band for line in lines}:
        worked = [line for line in lines if line.contact.band is band]
        squares = {line.locator[:4] for line in worked}
        if scoring.own_square == "always":
            squares.add(own_locator[:4])
        elif not scoring.own_square:
            squares.discard(own_locator[:4])
        counts = {
            "square": len(squares),
            "country": len({country_of(line.call) for line in worked} - {None}),
            "prefix": len({prefix_of(line.call) for line in worked}),
        }
        points.append(sum(points_for(rules, line, own_locator) for line in worked))
        multipliers.append(sum(count for kind, count in counts.items() if kind in scoring.multipliers))
        bonus += scoring.square_bonus * len(squares)
        if scoring.km_bonus:
            bonus += scoring.km_bonus * sum(_km(rules, own_locator, line.locator) for line in worked)
    if scoring.formula == "points":
        return sum(points) + bonus
    if scoring.formula == "all-points-x-all-squares":
        return sum(points) * sum(multipliers) + bonus
    return sum(each * times for each, times in zip(points, multipliers, strict=True)) + bonus
