"""Whole lines that are missing or repeated."""

from copy import copy
from functools import partial

from robot.demo.simulator.mishaps import extents
from robot.demo.simulator.mishaps.extents import Extent, choose
from robot.demo.simulator.mishaps.scene import Blame, Kind, NoRoomError, Row, Scene, partners

_MANY_PARTNERS = 3


def left_out(extent: Extent, scene: Scene) -> Blame:
    """The jury must be told if it costs three partners, and a third of all that the station has."""
    rows = choose(scene, extent)
    owner = rows[0].owner
    log = scene.log_of(owner)
    if {row.band for row in log if row not in rows} != {row.band for row in log}:
        raise NoRoomError  # that would be a band with no log
    for row in rows:
        if row.partner and len(rows) == 1:
            row.partner.verdicts = ("not-in-log",)
        elif row.partner:
            row.partner.open = True
    many = partners(rows) >= _MANY_PARTNERS and 3 * sum(bool(r.partner) for r in rows) >= len(log)
    scene.drop(rows)
    return Blame([owner], tell=many)


def file_not_sent(scene: Scene) -> Blame:
    rows = choose(scene, extents.file)
    scene.drop(rows)
    return Blame([rows[0].owner])


def line_twice(scene: Scene) -> Blame:
    (row,) = choose(scene, extents.line)
    scene.rows.insert(scene.rows.index(row) + 1, copy(row))
    return Blame([row.owner])


def _repeat(scene: Scene) -> tuple[list[Row], list[Row]]:
    """Two entrants work again, in both twins. Gives the lines of each try, in the same order of stations."""
    (row,) = choose(scene, extents.line)
    first = row.contact
    minute = scene.pick(m for period in scene.periods for m in period[::7] if m > first.minute + 30)
    second = scene.air.add(first.sides[0].station, first.sides[1].station, first.band, minute, scene.random)
    second.mode, second.khz = first.mode, first.khz
    scene.keep_logs()
    return [r for r in scene.rows if r.contact is first], [r for r in scene.rows if r.contact is second]


def repeat_each_kept_other(scene: Scene) -> Blame:
    """Neither miscopied anything, whether or not the QSO counts."""
    first, second = _repeat(scene)
    first[0].verdicts = second[1].verdicts = ("confirmed", "not-in-log")
    scene.drop([first[1], second[0]])
    return Blame([row.owner for row in first])


def repeat_one_kept_second(scene: Scene) -> Blame:
    """One log has both tries and the other only the second, which counts for both."""
    first, second = _repeat(scene)
    first[0].verdicts = ("not-in-log", "dupe")
    second[0].verdicts = second[1].verdicts = ("confirmed",)
    scene.drop([first[1]])
    return Blame([first[1].owner])


KINDS = {
    "line-left-out": Kind(partial(left_out, extents.line)),
    "page-left-out": Kind(partial(left_out, extents.run)),
    "log-cut-short": Kind(partial(left_out, extents.last_lines)),
    "file-not-sent": Kind(file_not_sent),
    "line-twice": Kind(line_twice),
    "repeat-each-kept-other": Kind(repeat_each_kept_other),
    "repeat-one-kept-second": Kind(repeat_one_kept_second),
}
