"""Weigh a decision, give its reason, and confirm it."""

from flask import abort
from werkzeug import Response

from robot.desk.form import WHOLE
from robot.desk.visit import Visit
from robot.judging.decisions import Action
from robot.judging.scoring.changes import Change
from robot.radio.band import Band
from robot.reports.desk_paths import TODAY
from robot.reports.labels import Labels
from robot.service.jury.motions import Motion
from robot.service.jury.rulings import Ruling, preview
from robot.service.jury.sitting import decide_as_seen

# The juror types these decisions' values, so a mistake belongs beside that field.
_TYPED = (Action.CALL, Action.LOCATOR, Action.TIME, Action.BAND, Action.LICENCE, Action.CATEGORY)


def weigh(visit: Visit) -> Response:
    motion, form, ruling = _motion(visit), visit.form, None
    judged, typed = visit.judged, motion.action in _TYPED
    if motion.value or not typed:
        with form.checking("value" if typed else WHOLE):
            ruling = preview(visit.contest, motion, judged)
    standing = judged.results.decisions
    return visit.page(
        "decide",
        motion=motion,
        typed=typed,
        ruling=ruling,
        after=_labels(visit, ruling) if ruling else None,
        results=judged.results,
        changes=sorted(ruling.changes, key=lambda change: _urgency(change, ruling)) if ruling else (),
        earlier=[d for d in standing if ruling and d.station == ruling.decision.station],
    )


def confirm(visit: Visit) -> Response:
    form = visit.form
    with form.checking(places={"jury.no-reason": "reason"}):
        ruling = decide_as_seen(visit.office, _motion(visit), form.number("seen") or 0)
        decision = ruling.decision
        said = _labels(visit, ruling).decision(decision)
        return visit.done(
            TODAY,
            "desk-jury.decided",
            number=decision.number,
            decision=said,
            published=ruling.published,
        )
    return weigh(visit)


def _urgency(change: Change, ruling: Ruling) -> tuple[bool, ...]:
    """The station itself, then prizes, then scores, then mere places."""
    before, after = change.before, change.after
    same = (before.prizes == after.prizes, before.score == after.score) if before and after else ()
    return change.station != ruling.decision.station, *same


def _labels(visit: Visit, ruling: Ruling) -> Labels:
    return Labels(visit.words, visit.contest.rules, ruling.results)


def _motion(visit: Visit) -> Motion:
    form = visit.form
    if form["action"] not in list(Action) or form["band"] not in ("", *Band):
        abort(400)
    return Motion(
        Action(form["action"]),
        form["target"],
        form["reason"],
        form["value"] or None,
        Band(form["band"]) if form["band"] else None,
        form.number("line"),
        form.number("last_line"),
        by=visit.name,
    )
