"""Which of a station's QSOs are part of its entry. The others earn nothing, and still confirm partners."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from robot.judging.entrant import Entrant
from robot.judging.results import Line, QsoNote
from robot.judging.table import BandLog
from robot.radio.band import Band
from robot.rules.model import Rules

PAUSE = timedelta(hours=2)


def keep_to_entry(entrant: Entrant, sheets: Sequence[BandLog], rules: Rules) -> None:
    """Once the lines have their verdicts and their settled times."""
    clocks: dict[Band | None, list[Line]] = defaultdict(list)
    for sheet in sheets:
        category = entrant.category_on(sheet.band)
        if all(sheet.filed is not filed for filed in entrant.scored) or category.band not in (
            None,
            sheet.band,
        ):
            _unscore(sheet.lines, QsoNote.NOT_SCORED)
        elif category.hours and sheet.band in rules.bands:
            clocks[sheet.band if rules.category_per == "band" else None] += sheet.lines
    for band, lines in clocks.items():
        # A test before the start, or a line that the entrant struck out, does not start the clock.
        times = [x.time for x in lines if x.time and rules.in_period(x.time) and not x.qso.excluded]
        if times:
            end = time_is_up(times, timedelta(hours=entrant.category_on(band).hours or 0))
            late = [x for x in lines if x.time and x.time >= end and (x.points or x.claimed)]
            _unscore(late, QsoNote.OVER_TIME)


def time_is_up(times: Iterable[datetime], allowed: timedelta) -> datetime:
    """The first minute that no longer scores. The first long gap is a pause, in which the clock stops."""
    ordered = sorted(times)
    end = ordered[0] + allowed
    gaps = (after - before for before, after in pairwise(ordered) if before < end)
    return end + next((gap for gap in gaps if gap >= PAUSE), timedelta())


def _unscore(lines: Iterable[Line], note: QsoNote) -> None:
    for line in lines:
        line.points = line.claimed = 0
        line.notes += (note,)
