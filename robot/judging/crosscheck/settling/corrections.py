"""The corrections that the robot may make, and the note that each leaves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from robot.judging.decisions import Action, Decision
from robot.judging.results import Finding, Line, Remedy
from robot.judging.table import Table
from robot.logs.problem import Facts
from robot.rules.model import Rules

_MOST_RANGES = 6


@dataclass(frozen=True, slots=True)
class Corrections:
    table: Table
    rules: Rules
    decisions: Sequence[Decision] = ()
    ruled: set[tuple[Action, int]] = field(default_factory=set)  # a field and a line that the jury has set
    retimed: list[Line] = field(default_factory=list)  # by the robot

    @property
    def needed(self) -> int:
        """Partners in a row who prove a slip."""
        return self.rules.judging.slip_min_qsos

    def allowed(self, station: str, code: str) -> bool:
        rejected = any(
            (d.action, d.station, d.value) == (Action.AS_LOGGED, station, code) for d in self.decisions
        )
        return self.rules.judging.correct_slips and not rejected

    def free(self, lines: Iterable[Line], ruled_on: Action) -> list[Line]:
        """Those whose field the jury has not set."""
        return [line for line in lines if (ruled_on, line.id) not in self.ruled]

    def note(
        self,
        code: str,
        lines: Sequence[Line],
        facts: Facts,
        turning: Iterable[Line] | None = None,
        remedies: Sequence[Remedy] = (),
    ) -> None:
        """`lines` were corrected. Their partners' lines are the evidence, and by default what it saves."""
        station = lines[0].station
        witnesses = list(filter(None, map(self.table.partner_of, lines)))
        numbers = sorted({line.qso.line for line in lines})
        shared = {"count": len(lines), "partners": len({witness.station for witness in witnesses})}
        self.table.notes.append(
            Finding(
                station,
                code,
                {**shared, "line": numbers[0], "lines": _ranges(numbers), **facts},
                tuple(line.id for line in witnesses or lines),
                tuple(line.id for line in (witnesses if turning is None else turning)),
                (*remedies, Remedy(Action.AS_LOGGED, station, code)),
            )
        )


def _ranges(numbers: Sequence[int]) -> str:
    """As in 4-7, 12."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), key=lambda each: each[1] - each[0])]
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(texts[:_MOST_RANGES]) + "…" * (len(texts) > _MOST_RANGES)
