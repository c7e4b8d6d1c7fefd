"""Makes up a contest with exactly one mishap, its twin without it, and what is fair.

`air` draws a faultless contest, `scene` writes it down, one of the `kinds` spoils it and says who slipped,
and `trial` turns both twins into files.

Each kind marks the instances that the logs cannot decide, by a rule on the logs alone. Unless its docstring
gives another, the rule is that two witnesses must agree against the disputed entry. Each partner's log is
one witness, and the station's own other lines are together one more.
"""

from robot.demo.simulator.mishaps.kinds import KINDS
from robot.demo.simulator.mishaps.trial import Due, Fate, LineAt, Trial, make_trial

__all__ = ["KINDS", "Due", "Fate", "LineAt", "Trial", "make_trial"]
