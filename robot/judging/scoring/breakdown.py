"""How a score is made up. It is worked out once, and everything that shows a score shows this."""

from dataclasses import dataclass
from typing import Literal

from robot.rules.model import Multiplier


@dataclass(frozen=True, slots=True)
class Part:
    """The QSOs whose points are multiplied alike."""

    qsos: int
    base: int  # their km, or their points, before that
    times: int  # the band's weight, and every factor that fits them
    factors: tuple[int, ...] = ()  # those one by one, but for any that is 1


@dataclass(frozen=True, slots=True)
class Multipliers:
    kind: Multiplier
    count: int


@dataclass(frozen=True, slots=True)
class Bonus:
    kind: Literal["square", "km"]
    count: int
    each: int

    @property
    def points(self) -> int:
        return self.count * self.each


@dataclass(frozen=True, slots=True)
class Breakdown:
    """points x multiplier + bonus, unless it is a total that only adds up its `bands`."""

    parts: tuple[Part, ...] = ()
    multipliers: tuple[Multipliers, ...] = ()  # none: the rules multiply by nothing
    bonuses: tuple[Bonus, ...] = ()
    bands: tuple[int, ...] | None = None  # their scores

    @property
    def points(self) -> int:
        return sum(part.base * part.times for part in self.parts)

    @property
    def multiplier(self) -> int:
        return sum(each.count for each in self.multipliers) if self.multipliers else 1

    @property
    def bonus(self) -> int:
        return sum(each.points for each in self.bonuses)

    @property
    def score(self) -> int:
        return self.points * self.multiplier + self.bonus if self.bands is None else sum(self.bands)
